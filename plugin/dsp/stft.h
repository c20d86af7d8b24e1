// Short-time power spectra of a section, through a Hann window.
//
// In: a section of audio at 16 kHz.
// Out: the power in each bin, for each frame.
#pragma once

#include <vector>

#include "dsp/section.h"

namespace jondo {

// Scaled so that a sine of amplitude 1 peaks at a power of 1.
std::vector<float> hann_window(int size);

class Stft {
 public:
  // Keeps the bins up to `top_hz`.
  Stft(int window_size, int fft_size, float top_hz);

  [[nodiscard]] int bins() const { return bins_; }
  [[nodiscard]] float bin_hz() const;

  // Fills `power` as [count][bins] for frames first, first + stride, ..., counted from the start
  // of the section. They may lie in its margins.
  void power(const Section& section, Blend blend, int first, int stride, int count,
             std::vector<float>& power) const;

 private:
  std::vector<float> window_;
  int fft_size_;
  int bins_;
};

}  // namespace jondo
