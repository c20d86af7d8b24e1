// Takes out what is pitched and is not the singer's song: speech, instruments and shouts.
//
// In: a pitch curve in Hz, and a network's opinion of each frame. Out: the curve, less those
// stretches.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "learned/decoder/inputs.h"
#include "music/curve.h"
#include "nn/network.h"

namespace jondo {

// `network` takes the decoder's inputs, and gives each frame's logit of speech.
Curve without_speech(const Performance& performance, const SequenceNetwork& network,
                     const Workers& workers);

// `logits` are Melody::other_logits.
Curve without_others(const Curve& pitch, const std::vector<float>& logits);

}  // namespace jondo
