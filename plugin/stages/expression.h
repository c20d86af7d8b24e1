// How a note was sung: its distance from the label, its loudness and its vibrato.
//
// In: a note with its times, label and pitch; the curve in Hz; each frame's RMS; the tuning in Hz.
// Out: the note's cents, its loudness in dB, and its vibrato in Hz and cents.
#pragma once

#include <vector>

#include "music/curve.h"
#include "music/note.h"

namespace jondo {

// Fills in the note's cents, loudness and vibrato. `level` is the RMS of each frame.
void describe_expression(Note& note, const Curve& pitch, const std::vector<float>& level,
                         float tuning_hz);

}  // namespace jondo
