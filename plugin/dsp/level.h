// The level of each frame.
//
// In: a section of audio at 16 kHz.
// Out: the RMS of each frame, 1 at full scale.
#pragma once

#include "dsp/section.h"

namespace jondo {

// Writes the RMS over 90 ms, without any DC offset, of `count` frames from frame `first` of the
// section. It is exactly 0 where there is nothing but an offset.
void measure_level(const Section& section, Blend blend, int first, int count, float* level);

}  // namespace jondo
