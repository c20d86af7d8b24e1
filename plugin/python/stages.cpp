#include "python/stages.h"

#include <pybind11/stl.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <vector>

#include "learned/listener.h"
#include "learned/melody.h"
#include "learned/model.h"
#include "learned/not_sung.h"
#include "learned/notes.h"
#include "learned/singer_inputs.h"
#include "learned/tracker/log_spectrum.h"
#include "nn/embedded.h"
#include "pipeline/parameters.h"
#include "python/arrays.h"
#include "python/whole_section.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

py::array log_spectrum(const FloatArray& samples) {
  static const LogSpectrum kSpectrum;
  constexpr std::ptrdiff_t kSize = std::ptrdiff_t{LogSpectrum::kBins} * LogSpectrum::kWindows;
  const WholeSection section(samples);
  const int strides = section.get().frames / kTrackerStride;
  std::vector<float> bands(strides * kSize);
  std::vector<float> totals(strides + 2 * LogSpectrum::kLevelReach + 1);
  LogSpectrum::Powers powers;
  float* total = &totals[LogSpectrum::kLevelReach];
  {
    const py::gil_scoped_release unlocked;
    kSpectrum.measure(section.get(), {}, 0, strides, bands.data(), total, powers);
    for (int stride = 0; stride < strides; ++stride) {
      LogSpectrum::compress(&bands[stride * kSize], total + stride, &bands[stride * kSize]);
    }
  }
  return to_array(bands).reshape({strides, LogSpectrum::kBins, LogSpectrum::kWindows});
}

LearnedFeatures features_of(const FloatArray& samples, const Tracker& tracker, bool wide) {
  LearnedListener listener(tracker.network, wide ? 50 : 62, wide ? 1500 : 1130, nullptr);
  const WholeSection section(samples);
  const py::gil_scoped_release unlocked;
  listener.add(section.get(), {}, Workers());
  return listener.take();
}

// The singer network's rows, and the tracker's own voicing logits, for each stride.
py::tuple singer_inputs(const FloatArray& samples, const std::optional<std::string>& weights,
                        bool wide) {
  const Tracker tracker = weights ? read_tracker(*weights) : built_in_tracker();
  const LearnedFeatures features = features_of(samples, tracker, wide);
  const std::vector<float> logits = tracker.network.voicing(features.summaries, Workers());
  std::vector<float> rows(logits.size() * SingerInputs::kSize);
  SingerInputs(features, logits).write(0, count_of(logits), rows.data());
  return py::make_tuple(to_array(rows).reshape({count_of(logits), SingerInputs::kSize}),
                        to_array(logits));
}

// All that the tracker finds in mono audio at the analysis rate, before the vocal filter.
py::dict track(const FloatArray& samples, const std::optional<std::string>& weights, bool wide) {
  const Tracker tracker = weights ? read_tracker(*weights) : built_in_tracker();
  const LearnedFeatures features = features_of(samples, tracker, wide);
  const Melody melody = find_melody(tracker, features, 0, Workers());
  std::vector<float> timbre;
  std::vector<float> best_cents;
  std::vector<float> best_probability;
  for (const Timbre& bands : features.timbre)
    timbre.insert(timbre.end(), bands.begin(), bands.end());
  for (const PitchGuesses& guesses : features.guesses) {
    best_cents.push_back(guesses[0].cents);
    best_probability.push_back(guesses[0].probability);
  }
  return py::dict("hz"_a = to_array(melody.hz), "logits"_a = to_array(melody.voicing_logits),
                  "other_logits"_a = to_array(melody.other_logits),
                  "level"_a = to_array(features.level), "timbre"_a = to_array(timbre),
                  "best_cents"_a = to_array(best_cents),
                  "best_probability"_a = to_array(best_probability));
}

// The arrays that track() gives, as the decoder takes them.
class HeldPerformance {
 public:
  HeldPerformance(const FloatArray& hz, const FloatArray& level, const FloatArray& timbre)
      : hz_(to_vector(hz)), level_(to_vector(level)), timbre_(timbre.size() / count_of(Timbre{})) {
    if (level_.size() != hz_.size() || timbre_.size() * kTrackerStride < hz_.size()) {
      throw std::invalid_argument("the curves differ in length");
    }
    for (int stride = 0; stride < count_of(timbre_); ++stride) {
      std::copy_n(timbre.data() + stride * Timbre{}.size(), Timbre{}.size(),
                  timbre_[stride].begin());
    }
  }

  [[nodiscard]] py::array features() const {
    std::vector<float> rows(hz_.size() * kDecoderInputs);
    decoder_inputs({hz_, level_, timbre_}, 0, count_of(hz_), rows.data());
    return to_array(rows).reshape({count_of(hz_), int{kDecoderInputs}});
  }

  [[nodiscard]] py::array sung(const std::string& weights) const {
    return to_array(
        without_speech({hz_, level_, timbre_}, read_speech_network(weights), Workers()));
  }

  // With `outputs`, rows as the network gives them, the network itself is not run.
  [[nodiscard]] py::dict decode(const std::optional<std::string>& weights, float detail,
                                const std::optional<FloatArray>& outputs) const {
    const Workers workers;
    const SharedModel model = weights ? read_model(*weights) : default_model();
    if (outputs && outputs->size() != py::ssize_t{kDecoderOutputs} * count_of(hz_)) {
      throw std::invalid_argument("the outputs and the curve differ in length");
    }
    const NoteEvidence evidence =
        outputs ? note_evidence(to_vector(*outputs))
                : note_evidence({hz_, level_, timbre_}, model->network, workers);
    const WrittenNotes written =
        write_notes({hz_, level_, timbre_}, evidence, Harmony({}, hz_, level_), *model,
                    resolve_options({{"detail", detail}}), workers);
    std::vector<std::array<double, 3>> notes;
    std::vector<int> labels;
    std::vector<Signs> signs;
    for (int i = 0; i < count_of(written.notes); ++i) {
      const Note& note = written.notes[i];
      notes.push_back({note.onset, note.duration, kMidiA4 + written.sung[i].cents / 100.0});
      labels.push_back(note.midi);
      signs.push_back(written.sung[i].signs);
    }
    return py::dict(
        "onset"_a = to_array(evidence.onset), "sounding"_a = to_array(evidence.sounding),
        "correction"_a = to_array(evidence.correction), "trust"_a = to_array(evidence.trust),
        "notes"_a = notes, "labels"_a = labels, "signs"_a = signs);
  }

 private:
  Curve hz_;
  std::vector<float> level_;
  std::vector<Timbre> timbre_;
};

}  // namespace

void bind_stages(py::module_& module) {
  module.attr("MAX_MODEL_BYTES") = kMaxWeightsBytes;
  module.def("check_model", [](const std::string& bytes) { read_model(bytes); });
  module.def("built_in_models", [] {
    const py::dict files;
    for (const std::string& name : built_in_model_names()) {
      files[name.c_str()] = py::bytes(built_in_file(name));
    }
    return files;
  });
  module.def("embedded_weights", [] {
    const py::dict files;
    for (const EmbeddedFile& file : embedded_files()) {
      files[file.name] = py::bytes(built_in_file(file.name));
    }
    return files;
  });
  module.def("log_spectrum", log_spectrum);
  module.def("track", track, "samples"_a, "weights"_a = py::none(), "wide"_a = false);
  module.def("singer_inputs", singer_inputs, "samples"_a, "weights"_a = py::none(),
             "wide"_a = false);
  py::class_<HeldPerformance>(module, "Performance")
      .def(py::init<const FloatArray&, const FloatArray&, const FloatArray&>())
      .def("features", &HeldPerformance::features)
      .def("without_speech", &HeldPerformance::sung)
      .def("decode", &HeldPerformance::decode, "weights"_a = py::none(), "detail"_a = 0.5F,
           "outputs"_a = py::none());
}

}  // namespace jondo
