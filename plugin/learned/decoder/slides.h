// A slow slide passes through pitches that no one holds, so it has no notes of its own.
//
// In: notes in order, and the pitch curve in Hz. Out: fewer notes, over the same time.
#pragma once

#include <vector>

#include "learned/decoder/decode.h"

namespace jondo {

// Where the curve runs straight from one note to another, those two share the notes between them.
// A slide with vibrato is left alone: in cante, each cycle at a new height is a note.
std::vector<SungNote> absorb_slides(const std::vector<SungNote>& notes, const Curve& pitch);

}  // namespace jondo
