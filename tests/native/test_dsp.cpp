#include <algorithm>
#include <stdexcept>
#include <vector>

#include "dsp/level.h"
#include "dsp/resampler.h"
#include "dsp/smoothing.h"
#include "dsp/spectral_peaks.h"
#include "dsp/stft.h"
#include "dsp/workers.h"
#include "signals.h"

namespace jondo {
namespace {

constexpr int kFirst = 1000;  // an output sample that lies clear of the input's start

std::vector<float> resampled(double hz, int rate) {
  const Resampler resampler(rate, kAnalysisRate);
  const std::vector<float> input = tone({{hz, 1}}, rate, rate / 4);
  std::vector<float> output(500);
  resampler.run(&input[resampler.first_input(kFirst)], kFirst, count_of(output), output.data());
  return output;
}

TEST_CASE("resampling keeps a sine's level and adds no delay") {
  const std::vector<float> expected = tone({{440, 1}}, kAnalysisRate, 2 * kFirst);
  for (const int rate : {8000, 16000, 44100, 48000}) {
    CAPTURE(rate);
    const std::vector<float> output = resampled(440, rate);
    float error = 0;
    for (int i = 0; i < count_of(output); ++i) {
      error = std::max(error, std::abs(output[i] - expected[kFirst + i]));
    }
    CHECK(error < 0.01);  // a delay of a tenth of a sample would make 0.017
  }
}

TEST_CASE("resampling does not fold a high tone down among the harmonics") {
  const std::vector<float> output = resampled(14000, 44100);
  CHECK(*std::max_element(output.begin(), output.end()) < 0.003);  // -50 dB
}

TEST_CASE("a full-scale sine on a bin has a power of 1") {
  const Stft stft(1024, 1024, 4000);
  std::vector<float> power;
  stft.power(Sound({{32.0 * stft.bin_hz(), 1}}).section(), {}, 0, 1, 1, power);
  CHECK(power[32] == near(1, 0.01));
  CHECK(power[40] < 1e-6);
}

TEST_CASE("channels in opposite phase do not cancel") {
  const Stft stft(1024, 1024, 4000);
  std::vector<float> power;
  stft.power(Sound({{500, 1}}, {{500, -1}}).section(), {}, 0, 1, 1, power);
  CHECK(power[32] == near(1, 0.01));
}

TEST_CASE("a spectral peak is placed between the bins, and weak ones are left out") {
  const Stft stft(1024, 1024, 4000);
  std::vector<float> power;
  stft.power(Sound({{445, 0.5}, {2000, 0.001}}).section(), {}, 0, 1, 1, power);
  PeakFinder finder(stft.bins(), stft.bin_hz());
  const std::vector<SpectralPeak>& peaks = finder.find(power.data(), 20);
  REQUIRE(peaks.size() == 1);
  CHECK(peaks[0].cents == near(to_cents(445), 2));  // the bins are 60 cents apart here
}

TEST_CASE("the level is the RMS") {
  float level = 0;
  measure_level(Sound({{440, 0.5}}).section(), {}, 10, 1, &level);
  CHECK(level == near(0.5 / std::sqrt(2), 0.005));
}

TEST_CASE("a moving mean shrinks its window at the ends") {
  CHECK(moving_mean({0, 3, 6, 9}, 1) == std::vector<float>{1.5F, 3, 6, 7.5F});
}

TEST_CASE("Gaussian smoothing keeps a ramp, and finds its slope") {
  std::vector<float> ramp(100);
  for (int i = 0; i < count_of(ramp); ++i) ramp[i] = 2.0F * static_cast<float>(i);
  CHECK(gaussian_smooth(ramp, 4)[50] == near(100, 0.01));
  CHECK(gaussian_slope(ramp, 4)[50] == near(2, 0.06));  // the kernel's tails are cut off
}

TEST_CASE("workers cover each item once, and pass on a task's exception") {
  const Workers workers(3);
  std::vector<int> visits(1000);
  workers.for_runs(1000, 64, [&](int first, int count) {
    for (int i = first; i < first + count; ++i) ++visits[i];
  });
  CHECK(visits == std::vector<int>(1000, 1));
  const auto fail_once = [](int task) {
    if (task == 7) throw std::runtime_error("seven");
  };
  CHECK_THROWS_WITH(workers.for_each(20, fail_once), "seven");
}

}  // namespace
}  // namespace jondo
