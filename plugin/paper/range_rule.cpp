#include "paper/range_rule.h"

#include "music/sung_pitch.h"

namespace jondo {

PitchRange range_of(const Curve& pitch, float tuning_hz) {
  const float median = quantile(cents_in(pitch, {0, count_of(pitch)}), 0.5);
  return {kMidiA4 + round_to_int((median - to_cents(tuning_hz)) / 100)};
}

std::optional<Note> fit_to_range(Note note, PitchRange range) {
  if (note.midi < range.median_midi - range.reach) return std::nullopt;
  if (note.midi > range.median_midi + range.reach) {
    note.midi -= 12;
    note.hz /= 2;
  }
  return note;
}

}  // namespace jondo
