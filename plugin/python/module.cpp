// jondo._core: the private bridge under the typed Python package.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>
#include <optional>
#include <stdexcept>
#include <utility>

#include "dsp/kernels.h"
#include "pipeline/transcriber.h"
#include "python/arrays.h"
#include "python/collect.h"
#include "python/interrupt.h"
#include "python/stages.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

py::dict to_dict(const Note& note) {
  return py::dict("onset"_a = note.onset, "duration"_a = note.duration, "midi"_a = note.midi,
                  "hz"_a = note.hz, "confidence"_a = note.confidence, "cents"_a = note.cents,
                  "loudness_db"_a = note.loudness_db, "vibrato_rate_hz"_a = note.vibrato_rate_hz,
                  "vibrato_extent_cents"_a = note.vibrato_extent_cents);
}

py::dict to_dict(Transcription result) {
  const py::dict curves;
  for (const NamedCurve& curve : kCurves) {
    curves[curve.name] = to_array(std::move(result.*curve.values));
  }
  py::list notes;
  py::list cues;
  py::list phrases;
  for (const Note& note : result.notes) notes.append(to_dict(note));
  for (const Onset& onset : result.onsets) cues.append(onset.cue);
  for (const Span span : result.phrases) {
    phrases.append(py::make_tuple(to_seconds(span.begin), to_seconds(span.end)));
  }
  return py::dict("curves"_a = curves, "notes"_a = notes, "cues"_a = cues, "phrases"_a = phrases,
                  "tuning_hz"_a = result.tuning_hz, "pitch_classes"_a = result.pitch_classes,
                  "stage_seconds"_a = result.stage_seconds,
                  "channel"_a = static_cast<int>(result.channel));
}

class PythonTranscriber {
 public:
  PythonTranscriber(int sample_rate, int channels, const ParameterValues& values, int threads,
                    const std::optional<FloatArray>& pitch, const std::optional<FloatArray>& melody)
      : channels_(channels) {
    GivenCurve given;
    if (melody) given = {GivenCurve::Role::kMelody, to_vector(*melody)};
    if (pitch) given = {GivenCurve::Role::kPitch, to_vector(*pitch)};
    core_.emplace(sample_rate, channels, resolve_options(values), interruptible_workers(threads),
                  std::move(given));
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
    {
      const py::gil_scoped_release unlocked;
      result = core_.value().finish();
      core_.reset();
    }
    return to_dict(std::move(result));
  }

 private:
  int channels_;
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
  module.def("note_name", note_name);
  bind_stages(module);
  bind_collect(module);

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
                    const std::optional<FloatArray>&>(),
           "sample_rate"_a, "channels"_a, "parameters"_a, "threads"_a = 0, "pitch"_a = py::none(),
           "melody"_a = py::none())
      .def("push", &PythonTranscriber::push)
      .def("finish", &PythonTranscriber::finish);
}
