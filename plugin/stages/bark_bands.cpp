#include "stages/bark_bands.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace jondo {

BarkBands::BarkBands(float bin_hz) {
  constexpr std::array<float, kBarkBands + 1> kEdgesHz = {0,   50,  100, 150, 200,  300,       400,
                                                          510, 630, 770, 920, 1080, kBarkTopHz};
  for (int i = 0; i <= kBarkBands; ++i) {
    edges_[i] = static_cast<int>(std::ceil(kEdgesHz[i] / bin_hz));
  }
}

BarkVector BarkBands::measure(const float* power) const {
  BarkVector bands{};
  for (int band = 0; band < kBarkBands; ++band) {
    bands[band] = std::accumulate(power + edges_[band], power + edges_[band + 1], 0.0F);
  }
  const float strongest = *std::max_element(bands.begin(), bands.end());
  if (strongest > 0) {
    for (float& band : bands) band = std::sqrt(band / strongest);
  }
  return bands;
}

}  // namespace jondo
