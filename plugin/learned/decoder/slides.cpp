#include "learned/decoder/slides.h"

#include <cmath>

#include "dsp/statistics.h"

namespace jondo {
namespace {

// The cents by which the curve rises over `span`; 0 unless it is long and near a straight line.
float straight_rise(const Curve& pitch, Span span) {
  constexpr int kShortestFrames = 20;  // a quicker passing note never settles either
  constexpr float kStrayCents = 10;    // RMS
  if (span.size() < kShortestFrames) return 0;
  const float middle = static_cast<float>(span.begin + span.end - 1) / 2;
  float along = 0;
  float squares = 0;
  for (int frame = span.begin; frame < span.end; ++frame) {
    if (pitch[frame] <= 0) return 0;
    const float offset = static_cast<float>(frame) - middle;
    along += offset * to_cents(pitch[frame]);
    squares += offset * offset;
  }
  const float slope = along / squares;
  Statistics rest;
  for (int frame = span.begin; frame < span.end; ++frame) {
    rest.add(to_cents(pitch[frame]) - (slope * (static_cast<float>(frame) - middle)));
  }
  return rest.deviation() < kStrayCents ? slope * static_cast<float>(span.size()) : 0;
}

bool passes(const SungNote& before, const SungNote& note, const SungNote& after,
            const Curve& pitch) {
  constexpr float kLeastRiseCents = 50;
  if (before.span.end != note.span.begin || note.span.end != after.span.begin) return false;
  const float rise = straight_rise(pitch, note.span);
  return std::abs(rise) >= kLeastRiseCents && rise * (note.cents - before.cents) > 0 &&
         rise * (after.cents - note.cents) > 0;
}

}  // namespace

std::vector<SungNote> absorb_slides(const std::vector<SungNote>& notes, const Curve& pitch) {
  std::vector<SungNote> held;
  bool sliding = false;
  for (int i = 0; i < count_of(notes); ++i) {
    if (i > 0 && i + 1 < count_of(notes) && passes(notes[i - 1], notes[i], notes[i + 1], pitch)) {
      sliding = true;
      continue;
    }
    SungNote note = notes[i];
    if (sliding) {
      note.span.begin = (held.back().span.end + note.span.begin) / 2;
      held.back().span.end = note.span.begin;
    }
    held.push_back(note);
    sliding = false;
  }
  return held;
}

}  // namespace jondo
