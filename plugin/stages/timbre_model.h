// Two Gaussians over Bark bands, fitted to one track: its singing, and all the rest.
//
// In: each frame's Bark bands, and whether it was first taken for voice.
// Out: a log-likelihood ratio for each frame, in nats; positive for voice.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "stages/bark_bands.h"

namespace jondo {

// For each frame, ln p(bands | voice) - ln p(bands | rest), where `seeds` marks the frames first
// taken for voice. Silent frames join neither class, and score 0. So do all frames where a class
// has too few to fit.
std::vector<float> vocal_log_ratio(const std::vector<BarkVector>& bands,
                                   const std::vector<bool>& seeds, const Workers& workers);

}  // namespace jondo
