#include "learned/tracker/log_spectrum.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>

#include "dsp/kernels.h"
#include "dsp/numbers.h"
#include "music/curve.h"

namespace jondo {
namespace {

constexpr float kTopHz = 6900;
constexpr float kFloor = 1e-6F;
constexpr float kSilence = 1e-13F;  // -130 dB re full scale
// The level is taken where even a telephone or a shellac disc has sound.
constexpr float kLevelLowHz = 100;
constexpr float kLevelHighHz = 3400;

float band_hz(int band) {
  const float midi = LogSpectrum::kLowestMidi + static_cast<float>(band) / kBinsPerSemitone;
  return to_hz(100 * (midi - kMidiA4));
}

// A stride is too long to sample a window's power: what falls between two strides would alias, and
// a delay of 10 ms would change the notes. So the frames on each side count, a quarter each.
void power_at_strides(const Stft& stft, const Section& section, Blend blend, int first, int count,
                      std::vector<float>& power) {
  static_assert(kTrackerStride == 2);
  stft.power(section, blend, first * kTrackerStride - 1, 1, count * kTrackerStride + 1, power);
  const std::ptrdiff_t bins = stft.bins();
  for (std::ptrdiff_t stride = 0; stride < count; ++stride) {
    const float* frames = &power[stride * kTrackerStride * bins];
    float* mean = &power[stride * bins];  // in place: it never overtakes what is still to be read
    for (std::ptrdiff_t bin = 0; bin < bins; ++bin) {
      mean[bin] = 0.25F * (frames[bin] + frames[2 * bins + bin]) + 0.5F * frames[bins + bin];
    }
  }
  power.resize(count * bins);
}

}  // namespace

// Each band is a triangle that reaches its neighbours, and at least the next bins.
LogSpectrum::LogSpectrum() : long_(1024, 1024, kTopHz), short_(512, 1024, kTopHz) {
  for (int band = 0; band < kBins; ++band) {
    const float centre = band_hz(band) / long_.bin_hz();
    const float reach = std::max(1.0F, band_hz(band + 1) / long_.bin_hz() - centre);
    const int first = static_cast<int>(std::ceil(centre - reach));
    const int last = static_cast<int>(centre + reach);
    bands_.push_back({first, last - first + 1, count_of(weights_)});
    for (int bin = first; bin <= last; ++bin) {
      weights_.push_back(1 - std::abs(static_cast<float>(bin) - centre) / reach);
    }
  }
}

void LogSpectrum::measure(const Section& section, Blend blend, int first, int count, float* bands,
                          float* totals, Powers& powers) const {
  power_at_strides(long_, section, blend, first, count, powers.fine);
  power_at_strides(short_, section, blend, first, count, powers.fast);
  const int low = round_to_int(kLevelLowHz / long_.bin_hz());
  const int high = round_to_int(kLevelHighHz / long_.bin_hz());
  for (std::ptrdiff_t stride = 0; stride < count; ++stride) {
    const float* fine = &powers.fine[stride * long_.bins()];
    const float* fast = &powers.fast[stride * long_.bins()];
    for (const Band& band : bands_) {
      float fine_sum = 0;
      float fast_sum = 0;
      for (int i = 0; i < band.size; ++i) {
        fine_sum += weights_[band.weights + i] * fine[band.first_bin + i];
        fast_sum += weights_[band.weights + i] * fast[band.first_bin + i];
      }
      *bands++ = fine_sum;
      *bands++ = fast_sum;
    }
    totals[stride] = 0;
    for (int bin = low; bin < high; ++bin) totals[stride] += fine[bin];
  }
}

void LogSpectrum::compress(const float* bands, const float* total, float* input) {
  float level = 0;
  for (int i = -kLevelReach; i <= kLevelReach; ++i) {
    level += static_cast<float>(kLevelReach + 1 - std::abs(i)) * total[i];
  }
  level = level / ((kLevelReach + 1) * (kLevelReach + 1)) + kSilence;
  const float gain = 1 / (level * kFloor);
  constexpr int kSize = kBins * kWindows;
  for (int i = 0; i < kSize; ++i) input[i] = std::min(bands[i] * gain, 1e9F);
  kernels().log(input, kSize, 1);
  for (int i = 0; i < kSize; ++i) input[i] *= 0.125F;
}

}  // namespace jondo
