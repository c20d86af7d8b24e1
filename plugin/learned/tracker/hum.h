// Mains hum and buzz, which the tracker takes for a very steady voice.
//
// In: a pitch curve in Hz, and the RMS level of each frame. Out: the curve, less the hum.
#pragma once

#include <vector>

#include "music/curve.h"

namespace jondo {

// Hum never stops, so it is the floor of the recording: nothing is quieter. A pitch that sounds
// at that floor is hum if it lies far under the singing, or on the frequency of the mains. The
// first also finds hum that a transfer at another speed has moved.
Curve without_hum(const Curve& melody, const std::vector<float>& level);

}  // namespace jondo
