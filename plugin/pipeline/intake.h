// Turns blocks of any size and rate into sections at the analysis rate.
//
// In: blocks of one or two channels, 1 at full scale.
// Out: sections of 20 s at 16 kHz, with their margins.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "dsp/resampler.h"
#include "dsp/section.h"
#include "dsp/workers.h"

namespace jondo {

// Audio as the caller holds it: sample i of channel c is channels[c][i * stride].
struct Block {
  const float* const* channels;
  std::ptrdiff_t stride;
  std::int64_t length;
};

// A host pads its last block with zeros, so zeros count only once a sound follows them.
// NaN and infinite samples are read as zero. The first and last samples are held beyond the ends,
// so that a DC offset makes no click there.
class Intake {
 public:
  Intake(int sample_rate, int channels, const Workers& workers,
         std::function<void(const Section&)> on_section);

  void push(const Block& block);
  void finish();

  // Input samples of each channel: all of them, and those up to the last that is not zero.
  [[nodiscard]] std::int64_t received() const { return sounding_ + held_zeros_; }
  [[nodiscard]] std::int64_t sounding() const { return sounding_; }

 private:
  void append(const Block* block, std::int64_t length);
  void emit(int frames);
  [[nodiscard]] std::int64_t input_needed(int frames) const;

  Resampler resampler_;
  int channels_;
  const Workers& workers_;
  std::function<void(const Section&)> on_section_;

  std::int64_t sounding_ = 0;
  std::int64_t held_zeros_ = 0;
  std::array<std::vector<float>, 2> input_;
  std::int64_t input_start_;                     // the input sample at input_[c][0]
  std::array<std::vector<float>, 2> resampled_;  // from one margin before `next_frame_`
  std::array<float, 2> last_{};
  int next_frame_ = 0;
};

}  // namespace jondo
