#include "dsp/stft.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "dsp/kernels.h"
#include "dsp/numbers.h"

namespace jondo {

std::vector<float> hann_window(int size) {
  std::vector<float> window(size);
  for (int i = 0; i < size; ++i) {
    window[i] = static_cast<float>((1 - std::cos(2 * kPi * i / size)) * 2 / size);
  }
  return window;
}

Stft::Stft(int window_size, int fft_size, float top_hz)
    : window_(hann_window(window_size)),
      fft_size_(fft_size),
      bins_(std::min(fft_size / 2, static_cast<int>(top_hz / bin_hz()) + 1)) {}

float Stft::bin_hz() const { return kAnalysisRate / static_cast<float>(fft_size_); }

void Stft::power(const Section& section, Blend blend, int first, int stride, int count,
                 std::vector<float>& power) const {
  power.assign(static_cast<std::size_t>(count) * bins_, 0);
  const std::ptrdiff_t start = std::ptrdiff_t{first} * kHop - count_of(window_) / 2;
  for (int channel = 0; channel < section.channels; ++channel) {
    const float weight = blend.weight(section, channel);
    if (weight == 0) continue;
    kernels().add_power_spectra({section.samples[channel] + start, stride * kHop, count,
                                 window_.data(), count_of(window_), fft_size_, bins_, weight,
                                 power.data()});
  }
}

}  // namespace jondo
