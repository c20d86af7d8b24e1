// Tuning (paper, 2.2.2): the circular mean of the distances from equal temperament.
//
// In: a curve in Hz, and the frames of each note.
// Out: the frequency of A4 in Hz.
#pragma once

#include <vector>

#include "music/curve.h"

namespace jondo {

// A4 in Hz, within a quarter tone of 440, from the spans of the notes. 440 where there are none.
float estimate_tuning(const Curve& pitch, const std::vector<Span>& notes);

}  // namespace jondo
