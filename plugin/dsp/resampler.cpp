#include "dsp/resampler.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/kernels.h"
#include "dsp/numbers.h"

namespace jondo {
namespace {

// Flat up to 0.4 of the lower rate, and over 70 dB down from 0.6: what aliases lands above 0.4.
constexpr double kSpanInSlowSamples = 24;

double blackman(double position) {  // position from -1 to 1
  return 0.42 + 0.5 * std::cos(kPi * position) + 0.08 * std::cos(2 * kPi * position);
}

double sinc(double x) { return x == 0 ? 1 : std::sin(kPi * x) / (kPi * x); }

}  // namespace

Resampler::Resampler(int input_rate, int output_rate)
    : up_(output_rate / std::gcd(input_rate, output_rate)),
      down_(input_rate / std::gcd(input_rate, output_rate)) {
  const double bandwidth = std::min(1.0, static_cast<double>(up_) / down_);
  length_ = 8 * static_cast<int>(std::ceil(kSpanInSlowSamples / bandwidth / 8));
  const int half = length_ / 2;
  taps_.resize(static_cast<std::size_t>(up_) * length_);
  for (int phase = 0; phase < up_; ++phase) {
    float* row = &taps_[static_cast<std::size_t>(phase) * length_];
    double area = 0;
    for (int k = 0; k < length_; ++k) {
      const double distance = k - (half - 1) - static_cast<double>(phase) / up_;
      row[k] = static_cast<float>(sinc(distance * bandwidth) * blackman(distance / half));
      area += row[k];
    }
    for (int k = 0; k < length_; ++k) row[k] = static_cast<float>(row[k] / area);
  }
}

std::int64_t Resampler::first_input(std::int64_t index) const {
  return index * down_ / up_ - (length_ / 2 - 1);
}

std::int64_t Resampler::outputs_before(std::int64_t index) const {
  return std::max<std::int64_t>(0, (index * up_ + down_ - 1) / down_);
}

void Resampler::run(const float* input, std::int64_t first, int count, float* output) const {
  const int phase = static_cast<int>(first * down_ % up_);
  kernels().resample({input, taps_.data(), length_, up_, down_, phase, count, output});
}

}  // namespace jondo
