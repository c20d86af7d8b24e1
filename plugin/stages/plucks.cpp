#include "stages/plucks.h"

#include <algorithm>
#include <cmath>

namespace jondo {
namespace {

constexpr float kFlatCents = 20;       // a fret holds a pitch closer than a singer does
constexpr int kShortest = 8;           // frames
constexpr double kFallingShare = 0.6;  // of the frames
constexpr float kLeastDecay = 0.8F;    // the last level over the highest

bool dies_away(const std::vector<float>& level, Span span) {
  int falling = 0;
  for (int frame = span.begin + 1; frame < span.end; ++frame) {
    if (level[frame] < level[frame - 1]) ++falling;
  }
  const float highest = *std::max_element(level.begin() + span.begin, level.begin() + span.end);
  // The level's window reaches the silence after any note, so its last frames say nothing.
  constexpr int kWindowReach = 5;
  return falling > kFallingShare * span.size() &&
         level[span.end - kWindowReach] < kLeastDecay * highest;
}

}  // namespace

std::vector<Span> plucked_spans(const Curve& melody, const std::vector<float>& level) {
  const float flat_ratio = std::exp2(kFlatCents / 1200);
  std::vector<Span> plucks;
  for (const Span contour : voiced_spans(melody)) {
    for (Span flat{contour.begin, contour.begin}; flat.end < contour.end; flat.begin = flat.end) {
      float low = melody[flat.begin];
      float high = low;
      for (; flat.end < contour.end; ++flat.end) {
        low = std::min(low, melody[flat.end]);
        high = std::max(high, melody[flat.end]);
        if (high > low * flat_ratio) break;
      }
      if (flat.size() >= kShortest && dies_away(level, flat)) plucks.push_back(flat);
    }
  }
  return plucks;
}

}  // namespace jondo
