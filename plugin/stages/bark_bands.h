// The timbre that the vocal filter sees (paper, 2.1.3): energy in the twelve lowest Bark bands.
//
// In: one frame's power spectrum.
// Out: twelve magnitudes, from 0 to 1.
#pragma once

#include <array>

namespace jondo {

constexpr int kBarkBands = 12;
constexpr float kBarkTopHz = 1270;
using BarkVector = std::array<float, kBarkBands>;

class BarkBands {
 public:
  explicit BarkBands(float bin_hz);

  // Magnitudes, from a power spectrum that reaches kBarkTopHz. The strongest band is 1, so that
  // the level does not matter; in silence all are 0.
  [[nodiscard]] BarkVector measure(const float* power) const;

 private:
  std::array<int, kBarkBands + 1> edges_{};  // bins
};

}  // namespace jondo
