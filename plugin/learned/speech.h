// Tells speech from singing, by how the pitch, the level and the vowels move.
//
// In: a Performance. Out: its pitch curve in Hz, less the contours that are spoken.
#pragma once

#include "dsp/workers.h"
#include "learned/decoder/inputs.h"
#include "music/curve.h"
#include "nn/network.h"

namespace jondo {

// `network` takes the decoder's inputs, and gives each frame's logit of speech.
Curve without_speech(const Performance& performance, const SequenceNetwork& network,
                     const Workers& workers);

}  // namespace jondo
