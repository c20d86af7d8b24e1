// The short note that seems to follow a phrase's last held one. If it lies within that one's
// vibrato, it is the vibrato stopping, and the two are joined. If it lies far off and is in doubt,
// it is a sigh, a string or the start of a shout, and goes.
//
// In: notes, in frames and cents, and the pitch curve in Hz. Out: the notes, less such tails.
#pragma once

#include <vector>

#include "learned/decoder/decode.h"

namespace jondo {

std::vector<SungNote> without_tails(const std::vector<SungNote>& notes, const Curve& pitch,
                                    const Signs& confidence_weights);

}  // namespace jondo
