// The bare melody: short notes become part of the longer ones that they decorate.
//
// In: notes in order, and a length in frames. Out: fewer notes, over the same time.
#pragma once

#include <vector>

#include "learned/decoder/decode.h"

namespace jondo {

// A note of fewer than `shortest` frames joins the note before or after it, unless it stands
// alone. Two notes of one pitch with only ornaments between them become one.
std::vector<SungNote> absorb_ornaments(const std::vector<SungNote>& notes, int shortest);

}  // namespace jondo
