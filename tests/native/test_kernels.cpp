// Every set of kernels that this processor can run, against plain sums, at awkward sizes.
#include <algorithm>
#include <array>
#include <complex>
#include <functional>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "dsp/kernels.h"
#include "signals.h"

namespace jondo {
namespace {

std::vector<float> noise(int size) {
  std::mt19937 random(size);
  std::uniform_real_distribution<float> between(-1, 1);
  std::vector<float> values(size);
  for (float& value : values) value = between(random);
  return values;
}

void check_each_set(const std::vector<double>& expected, double tolerance,
                    const std::function<void(const Kernels&, float*)>& run) {
  for (const Kernels* set : runnable_kernels()) {
    CAPTURE(std::string(set->name));
    std::vector<float> output(expected.size());
    run(*set, output.data());
    const auto close = [&](float a, double b) { return std::abs(a - b) < tolerance; };
    CHECK(std::equal(output.begin(), output.end(), expected.begin(), close));
  }
}

TEST_CASE("a layer of any width and length is its plain sum") {
  const std::array<int, 2> offsets = {0, 3};
  for (const int inputs : {2, 5}) {
    for (const int outputs : {16, 32, 48, 64, 80, 112}) {
      for (const int positions : {1, 5, 9, 14, 38}) {
        CAPTURE(inputs);
        CAPTURE(outputs);
        CAPTURE(positions);
        const std::vector<float> input = noise((positions + 3) * inputs);
        const std::vector<float> weights = noise(2 * inputs * outputs);
        const std::vector<float> bias = noise(outputs);
        const std::vector<float> residual = noise(positions * outputs);
        std::vector<double> expected;
        for (int at = 0; at < positions * outputs; ++at) {
          double sum = bias[at % outputs] + residual[at];
          for (int i = 0; i < 2 * inputs; ++i) {
            sum += input[(at / outputs + offsets[i / inputs]) * inputs + i % inputs] *
                   weights[i * outputs + at % outputs];
          }
          expected.push_back(std::max(sum, 0.0));
        }
        check_each_set(expected, 1e-5, [&](const Kernels& set, float* output) {
          set.convolve({input.data(), offsets.data(), 2, inputs, outputs, weights.data(),
                        bias.data(), residual.data(), positions, output});
        });
      }
    }
  }
}

TEST_CASE("spectra that fill no whole vector are those of the plain transform") {
  constexpr int kFrames = 19;
  constexpr int kStep = 7;
  constexpr int kSize = 43;
  constexpr int kBins = 27;
  const std::vector<float> signal = noise((kFrames - 1) * kStep + kSize);
  std::vector<float> window = noise(kSize);
  for (float& value : window) value = (value + 1) / 8;
  std::vector<double> expected;
  for (int frame = 0; frame < kFrames; ++frame) {
    const float* samples = &signal[frame * kStep];
    const double mean = std::inner_product(window.begin(), window.end(), samples, 0.0) /
                        std::accumulate(window.begin(), window.end(), 0.0);
    for (int bin = 0; bin < kBins; ++bin) {
      std::complex<double> sum;
      for (int i = 0; i < kSize; ++i) {
        sum += (samples[i] - mean) * window[i] * std::polar(1.0, 2 * kPi * bin * i / 64);
      }
      expected.push_back(std::norm(sum));
    }
  }
  check_each_set(expected, 1e-5, [&](const Kernels& set, float* power) {
    for (const float weight : {0.25F, 0.75F}) {
      set.add_power_spectra(
          {signal.data(), kStep, kFrames, window.data(), kSize, 64, kBins, weight, power});
    }
  });
}

TEST_CASE("a resampled value does not depend on its place in a run") {
  constexpr int kCount = 21;
  constexpr int kLength = 24;
  constexpr int kDown = 7;
  for (const int up : {1, 3}) {
    const std::vector<float> input = noise((kCount - 1) * kDown / up + kLength);
    const std::vector<float> taps = noise(up * kLength);
    for (const Kernels* set : runnable_kernels()) {
      std::vector<float> together(kCount);
      std::vector<float> alone(kCount);
      set->resample({input.data(), taps.data(), kLength, up, kDown, 0, kCount, together.data()});
      for (int i = 0; i < kCount; ++i) {
        set->resample({&input[i * kDown / up], taps.data(), kLength, up, kDown, i * kDown % up, 1,
                       &alone[i]});
      }
      CHECK(together == alone);
    }
  }
}

}  // namespace
}  // namespace jondo
