// The convolution kernel beside the processor's peak: a loop of nothing but multiply-adds.
// Prints both in billions of multiply-adds a second. benchmarks/stages.py builds it.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <vector>

#include "dsp/kernels_generic.h"

namespace {

template <typename Work>
double best_rate(double multiply_adds, const Work& work) {
  double best = 0;
  for (int repeat = 0; repeat < 200; ++repeat) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    best = std::max(best, multiply_adds / seconds.count() / 1e9);
  }
  return best;
}

volatile float sink = 0.5F;  // keeps the compiler from knowing or dropping the values

double peak() {
  constexpr int kRounds = 200000;
  std::array<jondo::Vector, 12> sums;  // enough to hide the latency
  return best_rate(1.0 * kRounds * sums.size() * jondo::kLanes, [&] {
    const jondo::Vector factor(sink * 0 + 0.5F);
    for (jondo::Vector& sum : sums) sum = jondo::Vector(sink);
    for (int round = 0; round < kRounds; ++round) {
      for (jondo::Vector& sum : sums) sum = xsimd::fma(sum, factor, factor);
    }
    for (const jondo::Vector& sum : sums) sink = sum.get(0);
  });
}

// One row of one of the tracker's layers: 152 pitches, 3 by 3 taps, 16 channels.
double convolution() {
  constexpr int kRows = 100;
  const std::array<int, 9> offsets = {0, 1, 2, 156, 157, 158, 312, 313, 314};
  const std::vector<float> input(468 * 16, 0.5F);
  const std::vector<float> weights(9 * 16 * 16, 0.25F);
  std::vector<float> output(152 * 16);
  void (*volatile kernel)(const jondo::LayerJob&) = jondo::convolve;
  return best_rate(1.0 * kRows * 152 * weights.size(), [&] {
    for (int row = 0; row < kRows; ++row) {
      kernel({input.data(), offsets.data(), 9, 16, 16, weights.data(), weights.data(), input.data(),
              152, output.data()});
    }
  });
}

}  // namespace

int main() { std::printf("%f %f\n", convolution(), peak()); }
