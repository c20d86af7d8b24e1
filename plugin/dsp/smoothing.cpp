#include "dsp/smoothing.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "dsp/kernels.h"
#include "dsp/numbers.h"

namespace jondo {
namespace {

std::vector<float> gaussian(float sigma) {
  const int radius = std::max(round_to_int(3.5 * sigma), 1);
  std::vector<float> taps;
  for (int i = -radius; i <= radius; ++i) {
    taps.push_back(std::exp(-0.5F * static_cast<float>(i * i) / (sigma * sigma)));
  }
  const float area = std::accumulate(taps.begin(), taps.end(), 0.0F);
  for (float& tap : taps) tap /= area;
  return taps;
}

std::vector<float> correlate(const std::vector<float>& values, const std::vector<float>& taps) {
  const int count = count_of(values);
  if (count == 0) return {};
  const int radius = count_of(taps) / 2;
  std::vector<float> padded(count + 2 * radius);
  for (int i = 0; i < count_of(padded); ++i) {
    const int at = (i < radius ? radius - i - 1 : i - radius) % (2 * count);
    padded[i] = values[at < count ? at : 2 * count - 1 - at];
  }
  std::vector<int> offsets(taps.size());
  std::iota(offsets.begin(), offsets.end(), 0);
  std::vector<float> result(count);
  kernels().shifted_sum(padded.data(), offsets.data(), taps.data(), count_of(taps), count,
                        result.data());
  return result;
}

}  // namespace

std::vector<float> moving_mean(const std::vector<float>& values, int radius) {
  const int count = count_of(values);
  std::vector<double> sums(count + 1);
  for (int i = 0; i < count; ++i) sums[i + 1] = sums[i] + values[i];
  std::vector<float> means(count);
  for (int i = 0; i < count; ++i) {
    const int begin = std::max(i - radius, 0);
    const int end = std::min(i + radius + 1, count);
    means[i] = static_cast<float>((sums[end] - sums[begin]) / (end - begin));
  }
  return means;
}

std::vector<float> gaussian_smooth(const std::vector<float>& values, float sigma) {
  return correlate(values, gaussian(sigma));
}

std::vector<float> gaussian_slope(const std::vector<float>& values, float sigma) {
  std::vector<float> taps = gaussian(sigma);
  const int radius = count_of(taps) / 2;
  for (int i = -radius; i <= radius; ++i) {
    taps[i + radius] *= static_cast<float>(i) / (sigma * sigma);
  }
  return correlate(values, taps);
}

}  // namespace jondo
