// The peaks of a power spectrum, located between its bins.
//
// In: one frame's power in each bin.
// Out: each peak's pitch in cents from 440 Hz, and its magnitude.
#pragma once

#include <vector>

namespace jondo {

struct SpectralPeak {
  float cents;  // from 440 Hz
  float magnitude;
  int bin;
};

// Holds its own working memory, so each thread needs its own.
class PeakFinder {
 public:
  PeakFinder(int bins, float bin_hz);

  // The peaks within `range_db` of the strongest bin, from low to high. Valid until the next call.
  const std::vector<SpectralPeak>& find(const float* power, float range_db);

 private:
  int bins_;
  float bin_hz_;
  std::vector<int> tops_;
  std::vector<float> logs_;
  std::vector<float> positions_;
  std::vector<SpectralPeak> peaks_;
};

}  // namespace jondo
