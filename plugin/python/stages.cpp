#include "python/stages.h"

#include <pybind11/stl.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <vector>

#include "notes/decoder/decode.h"
#include "pipeline/learned_features.h"
#include "pitch/tracker/log_spectrum.h"
#include "pitch/tracker/voicing.h"
#include "python/arrays.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

// Mono audio at the analysis rate, as one section.
class WholeSection {
 public:
  explicit WholeSection(const FloatArray& samples) : padded_(kMargin) {
    padded_.insert(padded_.end(), samples.data(), samples.data() + samples.size());
    padded_.resize(padded_.size() + kMargin + kHop);
    section_ = {0, static_cast<int>(samples.size() / kHop), 1, {&padded_[kMargin], nullptr}};
  }
  [[nodiscard]] const Section& get() const { return section_; }

 private:
  static constexpr int kMargin = Section::kMargin * kHop;
  std::vector<float> padded_;
  Section section_;
};

py::array log_spectrum(const FloatArray& samples) {
  static const LogSpectrum kSpectrum;
  constexpr std::ptrdiff_t kSize = std::ptrdiff_t{LogSpectrum::kBins} * LogSpectrum::kWindows;
  const WholeSection section(samples);
  const int steps = section.get().frames / kTrackerStep;
  std::vector<float> bands(steps * kSize);
  std::vector<float> totals(steps + 2 * LogSpectrum::kLevelReach + 1);
  LogSpectrum::Powers powers;
  float* total = &totals[LogSpectrum::kLevelReach];
  kSpectrum.measure(section.get(), {}, 0, steps, bands.data(), total, powers);
  for (int step = 0; step < steps; ++step) {
    LogSpectrum::compress(&bands[step * kSize], total + step, &bands[step * kSize]);
  }
  return to_array(bands).reshape({steps, LogSpectrum::kBins, LogSpectrum::kWindows});
}

Weights weights_or(const std::optional<FloatArray>& given, Weights built_in) {
  return given ? Weights(given->data(), given->size()) : built_in;
}

// All that the tracker finds in mono audio at the analysis rate, before the vocal filter.
py::dict track(const FloatArray& samples, const std::optional<FloatArray>& weights) {
  const TrackerNetwork network(weights_or(weights, tracker_weights()));
  const Workers workers;
  LearnedListener listener(network, 50, 1500, nullptr);
  listener.add(WholeSection(samples).get(), {}, workers);
  const LearnedFeatures features = listener.take();
  const std::vector<float> logits =
      frame_logits(network.voicing(features.summaries, workers), count_of(features.level));
  const std::vector<bool> sung = sung_frames(logits, features.level, {});
  std::vector<float> timbre;
  std::vector<float> best_cents;
  std::vector<float> best_share;
  for (const Timbre& bands : features.timbre)
    timbre.insert(timbre.end(), bands.begin(), bands.end());
  for (const PitchGuesses& guesses : features.guesses) {
    best_cents.push_back(guesses[0].cents);
    best_share.push_back(guesses[0].share);
  }
  return py::dict("hz"_a = to_array(follow_pitch(features.guesses, sung, {}, workers)),
                  "logits"_a = to_array(logits), "level"_a = to_array(features.level),
                  "timbre"_a = to_array(timbre), "best_cents"_a = to_array(best_cents),
                  "best_share"_a = to_array(best_share));
}

// The arrays that track() gives, as the decoder takes them.
class HeldPerformance {
 public:
  HeldPerformance(const FloatArray& hz, const FloatArray& level, const FloatArray& timbre)
      : hz_(to_vector(hz)), level_(to_vector(level)), timbre_(timbre.size() / count_of(Timbre{})) {
    if (level_.size() != hz_.size() || timbre_.size() * kTrackerStep < hz_.size()) {
      throw std::invalid_argument("the curves differ in length");
    }
    for (int step = 0; step < count_of(timbre_); ++step) {
      std::copy_n(timbre.data() + step * Timbre{}.size(), Timbre{}.size(), timbre_[step].begin());
    }
  }

  [[nodiscard]] py::array features() const {
    std::vector<float> rows(hz_.size() * kDecoderInputs);
    decoder_features({hz_, level_, timbre_}, 0, count_of(hz_), rows.data());
    return to_array(rows).reshape({count_of(hz_), kDecoderInputs});
  }

  [[nodiscard]] py::dict decode(const std::optional<FloatArray>& weights, float detail) const {
    const Workers workers;
    const NoteEvidence evidence =
        note_evidence({hz_, level_, timbre_}, weights_or(weights, decoder_weights()), workers);
    std::vector<std::array<double, 3>> notes;
    for (const SungNote& note : decode_notes(hz_, evidence, {detail}, workers)) {
      notes.push_back({to_seconds(note.span.begin), to_seconds(note.span.size()),
                       kMidiA4 + note.cents / 100.0});
    }
    return py::dict("onset"_a = to_array(evidence.onset),
                    "sounding"_a = to_array(evidence.sounding),
                    "correction"_a = to_array(evidence.correction), "notes"_a = notes);
  }

 private:
  Curve hz_;
  std::vector<float> level_;
  std::vector<Timbre> timbre_;
};

}  // namespace

void bind_stages(py::module_& module) {
  module.def("log_spectrum", log_spectrum);
  module.def("track", track, "samples"_a, "weights"_a = py::none());
  py::class_<HeldPerformance>(module, "Performance")
      .def(py::init<const FloatArray&, const FloatArray&, const FloatArray&>())
      .def("features", &HeldPerformance::features)
      .def("decode", &HeldPerformance::decode, "weights"_a = py::none(), "detail"_a = 0.5F);
}

}  // namespace jondo
