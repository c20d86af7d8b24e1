// Steps of about a semitone, which are too small for the slope detector, and which the envelope
// detector sees only between two peaks of a vibrato.
#pragma once

#include <vector>

#include "pitch/curve.h"

namespace jondo {

// For each frame of the spans, the cents between the pitch held before it and the pitch held
// after it, within the span. Vibrato scores little or nothing.
std::vector<float> step_function(const Curve& pitch, const std::vector<Span>& spans);

}  // namespace jondo
