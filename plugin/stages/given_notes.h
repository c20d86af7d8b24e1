// A person's notes in place of a method's own.
//
// In: onsets and durations in seconds, and MIDI numbers; the transcription that a method made.
// Out: that transcription with those notes, and their pitch as sung in Hz, cues and tuning.
#pragma once

#include <vector>

#include "music/note.h"
#include "stages/transcription.h"

namespace jondo {

struct GivenNote {
  double onset = 0;     // s
  double duration = 0;  // s
  double midi = 0;      // the label is the nearest whole number
};

// Notes with only their times and labels. Throws std::invalid_argument for a time that is
// negative or past a day, and for a MIDI number outside 0 to 127.
std::vector<Note> as_written(const std::vector<GivenNote>& given);

// `given` is in order of time. A note that the method found too keeps what the method measured.
// Any other is `edited`, and certain; where the curve has no pitch, it has the written one.
// Expression is left to describe_expression.
void take_given_notes(const std::vector<GivenNote>& given, bool keep_tuning, Transcription& result);

}  // namespace jondo
