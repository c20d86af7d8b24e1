// The range rule (paper, 2.2.3): a cante stays near its median pitch.
//
// In: the curve and the tuning in Hz, and a labelled note.
// Out: that note, the same an octave lower, or none.
#pragma once

#include <optional>

#include "music/curve.h"
#include "music/note.h"

namespace jondo {

struct PitchRange {
  int median_midi = kMidiA4;
  int reach = 8;  // semitones on each side
};

PitchRange range_of(const Curve& pitch, float tuning_hz);

// A note below the range is the guitar's, and goes. One above it is an octave error, and drops.
std::optional<Note> fit_to_range(Note note, PitchRange range);

}  // namespace jondo
