#include "dsp/level.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace jondo {
namespace {

constexpr int kRadius = 4;  // hops on each side of a frame's own
constexpr int kHops = 2 * kRadius + 1;
// Resampling leaves a ripple on a constant, more than 100 dB under it.
constexpr double kRippleShare = 1e-10;

struct Moments {
  double mean = 0;
  double variance = 0;
};

Moments hop_moments(const float* samples) {
  // Separate sums let the loop vectorise; taking off one sample keeps an offset out of them.
  constexpr int kLanes = 8;
  std::array<float, kLanes> sums{};
  std::array<float, kLanes> squares{};
  for (int i = 0; i < kHop; i += kLanes) {
    for (int lane = 0; lane < kLanes; ++lane) {
      const float value = samples[i + lane] - samples[0];
      sums[lane] += value;
      squares[lane] += value * value;
    }
  }
  double mean = 0;
  double power = 0;
  for (int lane = 0; lane < kLanes; ++lane) {
    mean += sums[lane];
    power += squares[lane];
  }
  mean /= kHop;
  return {mean + samples[0], power / kHop - mean * mean};
}

double window_variance(const Moments* hops) {
  double mean = 0;
  for (int i = 0; i < kHops; ++i) mean += hops[i].mean;
  mean /= kHops;
  double variance = 0;
  for (int i = 0; i < kHops; ++i) {
    variance += hops[i].variance + (hops[i].mean - mean) * (hops[i].mean - mean);
  }
  variance /= kHops;
  return variance > kRippleShare * mean * mean ? variance : 0;
}

}  // namespace

void measure_level(const Section& section, Blend blend, int first, int count, float* level) {
  std::fill_n(level, count, 0.0F);
  std::vector<Moments> hops(count + 2 * kRadius);
  for (int channel = 0; channel < section.channels; ++channel) {
    const float weight = blend.weight(section, channel);
    if (weight == 0) continue;
    const float* samples =
        section.samples[channel] + std::ptrdiff_t{first - kRadius} * kHop - kHop / 2;
    for (Moments& hop : hops) {
      hop = hop_moments(samples);
      samples += kHop;
    }
    for (int i = 0; i < count; ++i) {
      level[i] += weight * static_cast<float>(window_variance(&hops[i]));
    }
  }
  for (int i = 0; i < count; ++i) level[i] = std::sqrt(level[i]);
}

}  // namespace jondo
