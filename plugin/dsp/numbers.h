// Small numeric helpers.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace jondo {

constexpr double kPi = 3.14159265358979323846;

// Frames and bins are counted in ints: the longest input has a few million frames.
template <typename Container>
int count_of(const Container& container) {
  return static_cast<int>(container.size());
}

inline int round_to_int(double value) { return static_cast<int>(std::lround(value)); }

// From 0 to size - 1, also for a negative index.
inline int wrapped(int index, int size) { return (index % size + size) % size; }

inline float sigmoid(float logit) { return 1 / (1 + std::exp(-logit)); }

// The value with a share `fraction` of the others below it; 0 where there are none.
inline float quantile(std::vector<float> values, double fraction) {
  if (values.empty()) return 0;
  const auto nth = values.begin() + round_to_int(fraction * (count_of(values) - 1));
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
}

// Where the parabola through three neighbours peaks, from -0.5 to 0.5 around the middle one.
inline float parabolic_offset(float before, float peak, float after) {
  const float curvature = before - 2 * peak + after;
  return curvature < 0 ? std::clamp(0.5F * (before - after) / curvature, -0.5F, 0.5F) : 0;
}

}  // namespace jondo
