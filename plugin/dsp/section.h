// The time base of the analysis, and the stretch of audio that a stage sees at once.
#pragma once

#include <array>

namespace jondo {

constexpr int kAnalysisRate = 16000;  // Hz
constexpr int kFrameRate = 100;       // frame n is centred on n / 100 s
constexpr int kHop = kAnalysisRate / kFrameRate;

// Audio at the analysis rate for `frames` frames, readable for kMargin frames on both sides.
struct Section {
  static constexpr int kFrames = 2048;  // in every section but the last
  static constexpr int kMargin = 160;

  int first_frame = 0;  // in the track
  int frames = 0;
  int channels = 1;
  std::array<const float*, 2> samples{};  // each points at the centre of `first_frame`
};

// What each channel's power spectrum weighs. Channels are mixed as powers, so that opposite
// phases do not cancel. A mono section ignores it.
struct Blend {
  float left = 0.5F;
  float right = 0.5F;

  [[nodiscard]] float weight(const Section& section, int channel) const {
    if (section.channels == 1) return 1;
    return channel == 0 ? left : right;
  }
};

}  // namespace jondo
