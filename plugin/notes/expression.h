// How a note was sung: its distance from the label, its loudness and its vibrato.
#pragma once

#include <vector>

#include "notes/note.h"
#include "pitch/curve.h"

namespace jondo {

// Fills in the note's cents, loudness and vibrato. `level` is the RMS of each frame.
void describe_expression(Note& note, const Curve& pitch, const std::vector<float>& level,
                         float tuning_hz);

}  // namespace jondo
