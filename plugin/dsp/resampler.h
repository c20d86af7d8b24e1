// A polyphase resampler with no delay: output sample i lies at time i / output_rate.
//
// In: samples at any rate.
// Out: samples at the output rate, at the same level.
#pragma once

#include <cstdint>

#include "dsp/aligned.h"

namespace jondo {

class Resampler {
 public:
  Resampler(int input_rate, int output_rate);

  // Output sample `index` reads length() input samples from this one, which may be negative.
  [[nodiscard]] std::int64_t first_input(std::int64_t index) const;
  [[nodiscard]] int length() const { return length_; }

  // How many output samples lie at times before input sample `index`.
  [[nodiscard]] std::int64_t outputs_before(std::int64_t index) const;

  // Writes `count` samples from `first`. `input` points at sample first_input(first).
  void run(const float* input, std::int64_t first, int count, float* output) const;

 private:
  int up_;
  int down_;
  int length_;
  AlignedFloats taps_;  // [up_][length_]
};

}  // namespace jondo
