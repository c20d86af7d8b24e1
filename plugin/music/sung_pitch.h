// The pitch of a stretch of the curve, in cents from 440 Hz.
//
// In: a curve in Hz, and a span of its frames.
// Out: cents from 440 Hz.
#pragma once

#include <vector>

#include "music/curve.h"
#include "music/note.h"

namespace jondo {

// The note's frames in a curve of `frames`: at least one, unless the note lies past the end.
Span frames_of(const Note& note, int frames);

// One value for each frame of the span that has a pitch.
std::vector<float> cents_in(const Curve& pitch, Span span);

// The one pitch that a listener hears: the centre of any vibrato, without the glides in and out.
float sung_cents(const Curve& pitch, Span span);

}  // namespace jondo
