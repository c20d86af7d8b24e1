// A pitch curve: Hz for every frame, 0 where no one sings.
#pragma once

#include <cmath>
#include <vector>

#include "dsp/numbers.h"
#include "dsp/section.h"

namespace jondo {

using Curve = std::vector<float>;

constexpr float kConcertA4Hz = 440;
constexpr int kMidiA4 = 69;

constexpr double kBreathS = 0.2;  // the shortest rest between phrases; less is a consonant

inline float to_cents(float hz, float a4_hz = kConcertA4Hz) { return 1200 * std::log2(hz / a4_hz); }
inline float to_hz(float cents, float a4_hz = kConcertA4Hz) {
  return a4_hz * std::exp2(cents / 1200);
}

inline double to_seconds(double frames) { return frames / kFrameRate; }
inline int to_frames(double seconds) { return round_to_int(seconds * kFrameRate); }

// The frames from `begin` up to, and without, `end`.
struct Span {
  int begin = 0;
  int end = 0;
  [[nodiscard]] int size() const { return end - begin; }
};

// The runs of frames for which `holds` is true. Those with at most `longest_gap` frames between
// them are taken as one.
template <typename Predicate>
std::vector<Span> spans_where(int frames, int longest_gap, Predicate holds) {
  std::vector<Span> spans;
  for (int frame = 0; frame < frames; ++frame) {
    if (!holds(frame)) continue;
    if (spans.empty() || frame - spans.back().end > longest_gap) spans.push_back({frame, frame});
    spans.back().end = frame + 1;
  }
  return spans;
}

// A curve from outside, with 0 for whatever is no audible pitch, such as NaN.
Curve plausible(Curve hz);

// The paper's contours: runs of frames with a pitch, joined across `longest_rest` frames.
std::vector<Span> voiced_spans(const Curve& hz, int longest_rest = 0);

}  // namespace jondo
