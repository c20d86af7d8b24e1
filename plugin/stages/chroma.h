// The track's pitch classes (paper, 2.2.2), from voice and guitar together.
//
// In: the spectral peaks of the track's frames, and the tuning in Hz.
// Out: the probability of each of the twelve pitch classes, from A.
#pragma once

#include <array>
#include <vector>

#include "dsp/spectral_peaks.h"

namespace jondo {

using PitchClasses = std::array<float, 12>;  // probabilities; bin 0 is A

constexpr float kChromaRangeDb = 40;  // peaks further under a frame's strongest do not count

// Magnitude by pitch class in bins of 10 cents, since the tuning is known only at the end.
class FineChroma {
 public:
  void add(const std::vector<SpectralPeak>& peaks);
  void add(const FineChroma& other);

  // All equal where nothing was added.
  [[nodiscard]] PitchClasses pitch_classes(float tuning_hz) const;

 private:
  static constexpr int kFineBins = 120;
  std::array<double, kFineBins> magnitudes_{};
};

}  // namespace jondo
