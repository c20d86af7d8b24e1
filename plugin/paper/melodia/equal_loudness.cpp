#include "paper/melodia/equal_loudness.h"

#include <cmath>

namespace jondo {

std::vector<float> equal_loudness_weights(int bins, float bin_hz) {
  // The outline of an inverted loudness contour: a second-order high-pass, and a lift at the
  // resonance of the ear canal.
  constexpr double kCornerHz = 150;
  constexpr double kResonanceHz = 3500;
  constexpr double kResonanceDb = 3;
  constexpr double kResonanceOctaves = 0.6;
  std::vector<float> weights(bins);
  for (int bin = 1; bin < bins; ++bin) {
    const double hz = static_cast<double>(bin) * bin_hz;
    const double distance = std::log2(hz / kResonanceHz) / kResonanceOctaves;
    const double lift_db = kResonanceDb * std::exp(-0.5 * distance * distance);
    weights[bin] =
        static_cast<float>(std::pow(10, lift_db / 10) / (1 + std::pow(kCornerHz / hz, 4)));
  }
  return weights;
}

}  // namespace jondo
