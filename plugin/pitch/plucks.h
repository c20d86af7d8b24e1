// Stretches of the melody that behave like a plucked string: a fixed pitch that dies away.
#pragma once

#include <vector>

#include "pitch/curve.h"

namespace jondo {

// `level` is the RMS of each frame.
std::vector<Span> plucked_spans(const Curve& melody, const std::vector<float>& level);

}  // namespace jondo
