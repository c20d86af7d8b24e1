// A held note's vibrato may stop near its top or its bottom, just before the voice does. That tail
// lies within the swing of the note, and is no note of its own.
//
// In: notes, in frames and cents, and the pitch curve in Hz. Out: the notes, with such tails
// joined.
#pragma once

#include <vector>

#include "learned/decoder/decode.h"

namespace jondo {

std::vector<SungNote> absorb_tails(const std::vector<SungNote>& notes, const Curve& pitch);

}  // namespace jondo
