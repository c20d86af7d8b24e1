// Steps of about a semitone, which are too small for the slope detector, and which the envelope
// detector sees only between two peaks of a vibrato.
//
// In: the curve in Hz, and spans of frames that all have a pitch.
// Out: cents, for each frame.
#pragma once

#include <vector>

#include "music/curve.h"

namespace jondo {

// Each gives, for the frames of the spans, the cents between the pitch before and the pitch after,
// within the span. Vibrato alone scores little or nothing.

// Between two flat stretches, which may be short.
std::vector<float> plateau_steps(const Curve& pitch, const std::vector<Span>& spans);

// Between the means over about one cycle of vibrato.
std::vector<float> cycle_steps(const Curve& pitch, const std::vector<Span>& spans);

}  // namespace jondo
