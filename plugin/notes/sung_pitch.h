// The pitch of a stretch of the curve, in cents from 440 Hz.
#pragma once

#include <vector>

#include "pitch/curve.h"

namespace jondo {

// One value for each frame of the span that has a pitch.
std::vector<float> cents_in(const Curve& pitch, Span span);

// The one pitch that a listener hears: the centre of any vibrato, without the glides in and out.
float sung_cents(const Curve& pitch, Span span);

}  // namespace jondo
