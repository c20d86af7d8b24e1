// Stretches of the melody that behave like a plucked string: a fixed pitch that dies away.
//
// In: the melody in Hz, and each frame's RMS.
// Out: spans of frames.
#pragma once

#include <vector>

#include "music/curve.h"

namespace jondo {

// `level` is the RMS of each frame.
std::vector<Span> plucked_spans(const Curve& melody, const std::vector<float>& level);

}  // namespace jondo
