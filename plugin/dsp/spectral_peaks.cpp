#include "dsp/spectral_peaks.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstddef>

#include "dsp/kernels.h"
#include "dsp/numbers.h"

namespace jondo {

PeakFinder::PeakFinder(int bins, float bin_hz)
    : bins_(bins), bin_hz_(bin_hz), tops_(bins), logs_(bins + 8), positions_(bins + 8) {
  peaks_.reserve(bins);
}

const std::vector<SpectralPeak>& PeakFinder::find(const float* power, float range_db) {
  // Both passes are free of branches, which noise would make unpredictable.
  int maxima = 0;
  for (int bin = 2; bin + 1 < bins_; ++bin) {
    tops_[maxima] = bin;
    maxima += static_cast<int>(power[bin] > std::max(power[bin - 1], power[bin + 1]));
  }
  float strongest = 0;
  for (int i = 0; i < maxima; ++i) strongest = std::max(strongest, power[tops_[i]]);
  const float floor = strongest * std::pow(10.0F, -range_db / 10);
  int count = 0;
  for (int i = 0; i < maxima; ++i) {
    tops_[count] = tops_[i];
    count += static_cast<int>(power[tops_[i]] > floor);
  }

  // Near its top, the logarithm of a Hann window's lobe is a parabola.
  const auto whole_vectors = [](int size) { return (size + 7) / 8 * 8; };
  float* below = logs_.data();
  float* above = below + count;
  for (int i = 0; i < count; ++i) {
    const float* top = power + tops_[i];
    below[i] = top[-1] / top[0];
    above[i] = top[1] / top[0];
  }
  std::fill_n(above + count, 8, 1.0F);
  kernels().log(below, whole_vectors(2 * count), FLT_MIN);
  for (int i = 0; i < count; ++i) {
    const float offset = parabolic_offset(below[i], 0, above[i]);
    positions_[i] = (static_cast<float>(tops_[i]) + offset) * (bin_hz_ / 440);
    // The lobe's top lies a little over its highest bin; a null beside it would overstate that.
    below[i] = 1 + std::min((above[i] - below[i]) * offset / 8, 0.18F);
  }
  std::fill_n(positions_.begin() + count, 8, 1.0F);
  kernels().log(positions_.data(), whole_vectors(count), 0);

  constexpr float kCentsPerNeper = 1731.234F;
  peaks_.resize(count);
  for (int i = 0; i < count; ++i) {
    peaks_[i] = {kCentsPerNeper * positions_[i], below[i] * std::sqrt(power[tops_[i]]), tops_[i]};
  }
  return peaks_;
}

}  // namespace jondo
