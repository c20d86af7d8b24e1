#include "learned/decoder/onsets.h"

#include <algorithm>
#include <cstdlib>

#include "dsp/numbers.h"
#include "dsp/smoothing.h"

namespace jondo {

float onset_probability(const std::vector<float>& onset, int frame) {
  constexpr float kBumpArea = 3.76F;  // frames: a Gaussian of height 1 and sigma 1.5
  constexpr int kReach = 7;           // frames; the last few fade out
  constexpr float kFadeFrames = 4;
  float area = 0;
  for (int at = std::max(frame - kReach, 0); at < std::min(frame + kReach, count_of(onset)); ++at) {
    const auto from_edge = static_cast<float>(kReach - std::abs(at - frame));
    area += onset[at] * std::min(from_edge / kFadeFrames, 1.0F);
  }
  return std::min(area / kBumpArea, 1.0F);
}

std::vector<PossibleOnset> possible_onsets(const std::vector<float>& onset) {
  // Two guesses at one onset, up to 60 ms apart, merge into one bump.
  constexpr float kSigmaFrames = 2.5F;
  const std::vector<float> smooth = gaussian_smooth(onset, kSigmaFrames);
  std::vector<PossibleOnset> found;
  for (int frame = 1; frame + 1 < count_of(smooth); ++frame) {
    if (smooth[frame] > smooth[frame - 1] && smooth[frame] >= smooth[frame + 1]) {
      found.push_back({frame, onset_probability(onset, frame)});
    }
  }
  return found;
}

}  // namespace jondo
