// The tracker's networks: one scores every pitch from its harmonics, one hears whether it is sung.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "dsp/network.h"
#include "pitch/tracker/log_spectrum.h"

namespace jondo {

Weights tracker_weights();

class TrackerNetwork {
 public:
  static constexpr int kLowestMidi = 35;  // 62 Hz
  static constexpr int kPitchBins = 152;  // up to 1,130 Hz
  static constexpr int kReach = 15;       // steps that the pitch layers see on each side

  using Shares = std::array<float, kPitchBins>;  // the probability of each pitch
  using Summary = std::array<float, 48>;         // what the voicing layers see of one step

  // Writes a step's LogSpectrum input.
  using Source = std::function<void(int step, float* input)>;
  using Sink = std::function<void(int step, const Shares& shares, const Summary& summary)>;

  explicit TrackerNetwork(Weights weights);

  // Scores steps first to first + count - 1, in order, reading kReach more on each side.
  void score_pitches(int first, int count, const Source& source, const Sink& sink) const;

  // A logit for each step.
  [[nodiscard]] std::vector<float> voicing(const std::vector<Summary>& summaries,
                                           const Workers& workers) const;

 private:
  void summarise(const float* hidden, Shares& shares, Summary& summary) const;

  const float* register_bias_;
  Layer harmonics_;
  std::array<Layer, 4> layers_;
  Layer last_;
  SequenceNetwork voicing_;
};

}  // namespace jondo
