// Where a path goes through a line more than once, which of those times gets its words.
//
// In: each time that a line is sung, in order. Out: those that keep their words.
#pragma once

#include <vector>

#include "music/curve.h"

namespace jondo {

struct SungLine {
  int line = 0;
  Span strides;
  float gain = 0;  // nats by which it fits better than singing that is not in the text
};

// Their lines rise. A later time is taken only if it gains `margin` nats more: the first may be an
// "ay" that merely passed for the line.
std::vector<SungLine> without_repeats(const std::vector<SungLine>& sung, float margin);

}  // namespace jondo
