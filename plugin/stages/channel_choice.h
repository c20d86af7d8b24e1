// Channel choice (paper, 2.1.1): the voice is where 500-6,000 Hz most outweighs 80-400 Hz.
//
// In: each section of the audio in turn.
// Out: left, right or the mix.
#pragma once

#include <array>
#include <cstdint>

#include "dsp/section.h"
#include "dsp/stft.h"
#include "dsp/workers.h"

namespace jondo {

enum class Channel : std::uint8_t { kAuto, kLeft, kRight, kMix };

constexpr float kClearLeadDb = 1;  // a margin for `choice`: a smaller lead says nothing

Blend blend_of(Channel channel);

class ChannelChoice {
 public:
  ChannelChoice();

  void add(const Section& section, const Workers& workers);

  // The mix for mono; otherwise `asked`, unless that is automatic. Then, on the audio so far: left
  // or right, or the mix where the two band ratios lie within `margin_db`. Never a channel that is
  // all but silent beside the other.
  [[nodiscard]] Channel choice(Channel asked, float margin_db = 0) const;

 private:
  struct Evidence {
    double ratio_sum_db = 0;
    double upper_sum = 0;  // of the band's magnitudes, over all frames
    double lower_sum = 0;
    double power = 0;
    int frames = 0;
  };

  Stft stft_;
  std::array<Evidence, 2> evidence_;
  bool stereo_ = false;
};

}  // namespace jondo
