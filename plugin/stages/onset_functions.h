// The paper's four onset detection functions (2.2.1). Each has one value for every frame, and
// those of the pitch are 0 where there is none.
//
// In: the curve in Hz, or each frame's RMS.
// Out: a value for each frame, in the unit that each function names.
#pragma once

#include <vector>

#include "music/curve.h"

namespace jondo {

// Midway between two neighbouring peaks of a vibrato, the cents between them; elsewhere 0.
std::vector<float> envelope_function(const Curve& pitch);

// How fast the smoothed pitch moves, up or down, in cents in 2.9 ms (the paper's frame).
std::vector<float> slope_function(const Curve& pitch);

// The level over the mean of its surroundings, in dB. `level` is RMS.
std::vector<float> volume_function(const std::vector<float>& level);

// The z-score of the pitch within each of the spans, all of whose frames have a pitch.
std::vector<float> dip_function(const Curve& pitch, const std::vector<Span>& spans);

}  // namespace jondo
