#include "music/sung_pitch.h"

#include <algorithm>
#include <cmath>

#include "dsp/statistics.h"

namespace jondo {

Span frames_of(const Note& note, int frames) {
  const int begin = to_frames(note.onset);
  const int end = std::max(to_frames(note.onset + note.duration), begin + 1);
  return {std::min(begin, frames), std::min(end, frames)};
}

std::vector<float> cents_in(const Curve& pitch, Span span) {
  std::vector<float> cents;
  cents.reserve(span.size());
  for (int frame = span.begin; frame < span.end; ++frame) {
    if (pitch[frame] > 0) cents.push_back(to_cents(pitch[frame]));
  }
  return cents;
}

float sung_cents(const Curve& pitch, Span span) {
  // Clipping tames glides and stray frames; the taper, an unfinished cycle of vibrato.
  constexpr double kClipped = 0.2;
  const std::vector<float> cents = cents_in(pitch, span);
  const float low = quantile(cents, kClipped);
  const float high = quantile(cents, 1 - kClipped);
  Statistics centre;
  for (int i = 0; i < count_of(cents); ++i) {
    const double position = (i + 0.5) / count_of(cents);
    centre.add(std::clamp(cents[i], low, high), position * (1 - position));
  }
  return centre.mean();
}

}  // namespace jondo
