// The tracker's networks: one scores every pitch from its harmonics, one hears whether it is sung.
//
// In: the log spectrum of each stride (20 ms). Out: for each stride, a softmax over pitch bins a
// third of a semitone apart, and a voicing logit.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "learned/tracker/log_spectrum.h"
#include "music/curve.h"
#include "nn/network.h"
#include "nn/streamed_layer.h"

namespace jondo {

struct PitchBins {
  int first;
  int count;
};

class TrackerNetwork {
 public:
  static constexpr int kLowestMidi = 30;              // of bin 0
  static constexpr PitchBins kAllBins = {0, 184};     // 46 to 1,570 Hz
  static constexpr PitchBins kUsualBins = {15, 152};  // 62 to 1,130 Hz, in a sixth less time
  static constexpr int kReach = 15;                   // strides that the pitch layers see each way

  using Softmax = std::array<float, kAllBins.count>;  // 0 in the bins that were not scored
  using Summary = std::array<float, 48>;              // what the voicing layers see of one stride

  // Writes a stride's LogSpectrum input.
  using Source = std::function<void(int stride, float* input)>;
  using Sink = std::function<void(int stride, const Softmax& softmax, const Summary& summary)>;

  explicit TrackerNetwork(WeightsFile& file);

  // The usual bins, if they hold this range.
  static PitchBins bins_for(float min_hz, float max_hz);

  // Scores strides first to first + count - 1, in order, reading kReach more on each side.
  void score_pitches(PitchBins bins, int first, int count, const Source& source,
                     const Sink& sink) const;

  // A logit for each stride.
  [[nodiscard]] std::vector<float> voicing(const std::vector<Summary>& summaries,
                                           const Workers& workers) const;

 private:
  void summarise(PitchBins bins, const float* hidden, Softmax& softmax, Summary& summary) const;

  std::vector<float> register_bias_;
  Layer harmonics_;
  std::array<GridLayer, 4> layers_;
  Layer last_;
  SequenceNetwork voicing_;
};

// From 440 Hz. The bin may be fractional.
inline float bin_cents(float bin) {
  return 100 * (TrackerNetwork::kLowestMidi - kMidiA4 + bin / kBinsPerSemitone);
}

}  // namespace jondo
