#include "lyrics/mel_bands.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr int kWindow = 512;  // samples, 32 ms
constexpr float kLowestHz = 100;
constexpr float kHighestHz = 7000;
constexpr float kFaintest = 1e-30F;  // -300 dB, which 16 bits still hold
constexpr int kRun = 128;            // strides in one task

float to_mel(float hz) { return std::log1p(hz / 700); }

}  // namespace

MelBands::MelBands() : stft_(kWindow, kWindow, kHighestHz) {
  const float step = (to_mel(kHighestHz) - to_mel(kLowestHz)) / (kMelBands + 1);
  for (int index = 0; index < kMelBands; ++index) {
    const float centre = to_mel(kLowestHz) + step * static_cast<float>(index + 1);
    Band band{0, {}};
    for (int bin = 0; bin < stft_.bins(); ++bin) {
      const float mel = to_mel(static_cast<float>(bin) * stft_.bin_hz());
      const float weight = 1 - std::abs(mel - centre) / step;
      if (weight <= 0) continue;
      if (band.weights.empty()) band.first_bin = bin;
      band.weights.push_back(weight);
    }
    bands_.push_back(band);
  }
}

void MelBands::add(const Section& section, Blend blend, const Workers& workers) {
  const int first_stride = section.first_frame / kPhoneStride;
  const int strides = (section.frames + kPhoneStride - 1) / kPhoneStride;
  rows_.resize(first_stride + strides);
  workers.for_runs(strides, kRun, [&](int first, int count) {
    std::vector<float> power;
    stft_.power(section, blend, first * kPhoneStride, kPhoneStride, count, power);
    for (std::ptrdiff_t stride = 0; stride < count; ++stride) {
      for (int index = 0; index < kMelBands; ++index) {
        const Band& band = bands_[index];
        const float sum =
            std::inner_product(band.weights.begin(), band.weights.end(),
                               &power[stride * stft_.bins() + band.first_bin], kFaintest);
        constexpr float kStepsPerNeper = 4.3429448F / kMelStepDb;
        rows_[first_stride + first + stride][index] =
            static_cast<std::int16_t>(std::floor(kStepsPerNeper * std::log(sum) + 0.5F));
      }
    }
  });
}

}  // namespace jondo
