// jondo._core: the private bridge under the typed Python package.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <array>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "dsp/kernels.h"
#include "pipeline/model_folder.h"
#include "pipeline/transcriber.h"
#include "python/arrays.h"
#include "python/collect.h"
#include "python/compare.h"
#include "python/form.h"
#include "python/interrupt.h"
#include "python/music.h"
#include "python/phones.h"
#include "python/results.h"
#include "python/stages.h"
#include "python/study.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

class PythonTranscriber {
 public:
  PythonTranscriber(int sample_rate, int channels, const ParameterValues& values, int threads,
                    const std::optional<FloatArray>& pitch, const std::optional<FloatArray>& melody,
                    const std::optional<NoteRows>& notes, const std::optional<py::bytes>& model,
                    const std::optional<std::string>& lyrics, const std::map<int, double>& pins)
      : channels_(channels) {
    Given given;
    if (melody) given.curve = {GivenCurve::Role::kMelody, to_vector(*melody)};
    if (pitch) given.curve = {GivenCurve::Role::kPitch, to_vector(*pitch)};
    if (notes) given.notes = to_notes(*notes);
    if (model) given.model = read_model(*model);
    if (lyrics) lyrics_ = to_lyrics(*lyrics, pins);
    Options options = resolve_options(values);
    options.keeps_words = lyrics.has_value();
    core_.emplace(sample_rate, channels, options, interruptible_workers(threads), std::move(given));
  }

  void push(const FloatArray& samples) {
    if (samples.ndim() != 2 || samples.shape(1) != channels_) {
      throw std::invalid_argument("a block must be laid out as (samples, channels)");
    }
    if (samples.size() == 0) return;
    const std::array<const float*, 2> starts = {samples.data(), samples.data() + channels_ - 1};
    const Block block{starts.data(), channels_, samples.shape(0)};
    const py::gil_scoped_release unlocked;
    core_.value().push(block);
  }

  py::dict finish() {
    Transcription result;
    PlacedLyrics placed;
    {
      const py::gil_scoped_release unlocked;
      result = core_.value().finish();
      placed.form = result.form;
      if (lyrics_) placed = core_.value().place(*lyrics_, result.pitch, result.notes);
      core_.reset();
    }
    py::dict found = to_dict(std::move(result));
    found["form"] = to_dict(placed.form, placed.misfits);
    return found;
  }

 private:
  int channels_;
  std::optional<Lyrics> lyrics_;
  std::optional<Transcriber> core_;
};

}  // namespace
}  // namespace jondo

PYBIND11_MODULE(_core, module) {
  using namespace jondo;  // NOLINT(google-build-using-namespace)

  module.attr("FRAME_RATE") = kFrameRate;
  module.attr("MIN_SAMPLE_RATE") = kMinSampleRate;
  module.attr("MAX_SAMPLE_RATE") = kMaxSampleRate;
  module.attr("MAX_HOURS") = kMaxHours;
  module.def("kernels", [] { return kernels().name; });
  module.def("model_folder", model_folder);
  module.def("user_models", user_models);
  bind_music(module);
  bind_form(module);
  bind_stages(module);
  bind_phones(module);
  bind_collect(module);
  bind_compare(module);
  bind_study(module);

  py::class_<Parameter>(module, "Parameter")
      .def_readonly("identifier", &Parameter::identifier)
      .def_readonly("name", &Parameter::name)
      .def_readonly("description", &Parameter::description)
      .def_readonly("unit", &Parameter::unit)
      .def_readonly("minimum", &Parameter::minimum)
      .def_readonly("maximum", &Parameter::maximum)
      .def_readonly("default", &Parameter::default_value)
      .def_readonly("value_names", &Parameter::value_names)
      .def_readonly("is_switch", &Parameter::is_switch)
      .def_readonly("lowest_manual", &Parameter::lowest_manual);
  module.def("parameters", parameters, py::return_value_policy::copy);
  module.def("resolve", [](const ParameterValues& values) {
    const Options options = resolve_options(values);
    return py::dict("min_pitch"_a = options.min_pitch_hz, "max_pitch"_a = options.max_pitch_hz,
                    "voicing_tolerance"_a = options.voicing_tolerance);
  });

  py::class_<PythonTranscriber>(module, "Transcriber")
      .def(py::init<int, int, const ParameterValues&, int, const std::optional<FloatArray>&,
                    const std::optional<FloatArray>&, const std::optional<NoteRows>&,
                    const std::optional<py::bytes>&, const std::optional<std::string>&,
                    const std::map<int, double>&>(),
           "sample_rate"_a, "channels"_a, "parameters"_a, "threads"_a = 0, "pitch"_a = py::none(),
           "melody"_a = py::none(), "notes"_a = py::none(), "model"_a = py::none(),
           "lyrics"_a = py::none(), "pins"_a = std::map<int, double>())
      .def("push", &PythonTranscriber::push)
      .def("finish", &PythonTranscriber::finish);
}
