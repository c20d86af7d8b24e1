#include "learned/labels/harmony.h"

#include <algorithm>

#include "learned/tracker/voicing.h"

namespace jondo {
namespace {

constexpr int kCellFrames = 10 * kFrameRate;
constexpr int kReachCells = 3;
constexpr int kEchoFrames = 30;           // after singing, the room still holds the voice
constexpr float kQuietest = 0.07F;        // -23 dB re the singing; breath and hiss lie below
constexpr int kLeastFrames = kFrameRate;  // of playing, to call it an accompaniment

}  // namespace

Harmony::Harmony(const std::vector<FineChroma>& chroma, const Curve& pitch,
                 const std::vector<float>& level)
    : cells_(pitch.size() / kCellFrames + 1) {
  const float quietest = kQuietest * usual_level(level, pitch);
  for (int index = 0; index < count_of(chroma); ++index) {
    whole_.add(chroma[index]);
    const int begin = index * kChromaFrames;
    const int end = std::min(begin + kChromaFrames, count_of(pitch));
    const bool sung = std::any_of(pitch.begin() + std::max(begin - kEchoFrames, 0),
                                  pitch.begin() + end, [](float hz) { return hz > 0; });
    if (sung || quantile({level.begin() + begin, level.begin() + end}, 0.5) <= quietest) continue;
    const int cell = begin / kCellFrames;
    const int last = std::min(cell + kReachCells, count_of(cells_) - 1);
    for (int near = std::max(cell - kReachCells, 0); near <= last; ++near) {
      cells_[near].chroma.add(chroma[index]);
      cells_[near].frames += end - begin;
    }
  }
}

bool Harmony::accompanied(int frame) const {
  return cells_[frame / kCellFrames].frames >= kLeastFrames;
}

std::optional<PitchClasses> Harmony::around(int frame, float tuning_hz) const {
  if (!accompanied(frame)) return std::nullopt;
  return cells_[frame / kCellFrames].chroma.pitch_classes(tuning_hz);
}

}  // namespace jondo
