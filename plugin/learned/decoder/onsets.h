// The places at which a note may start.
//
// In: the decoder's onset probability for each frame. Out: frames, each with a probability.
#pragma once

#include <vector>

namespace jondo {

struct PossibleOnset {
  int frame = 0;
  float probability = 0;
};

// Every bump of the curve, however low, in order.
std::vector<PossibleOnset> possible_onsets(const std::vector<float>& onset);

// That a note starts near `frame`. The network draws a bump for each onset, and a wider, lower one
// where it doubts the instant, so the area counts and not the height.
float onset_probability(const std::vector<float>& onset, int frame);

}  // namespace jondo
