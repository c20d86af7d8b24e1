// Cuts a stretch of singing into notes, by the path through it that costs least in all.
//
// In: each frame's vote for its note's pitch, in cents; the cuts that may be made, with their
// costs in nats. Out: the cuts to make.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "music/curve.h"

namespace jondo {

struct PitchVote {
  float cents = 0;  // from 440 Hz
  float trust = 0;  // 1 / its expected error in semitones; 0 for no vote
};

struct Cut {
  int frame = 0;
  float cost = 0;  // negative where a note more likely starts than not
};

// A note costs more the further its votes lie from one pitch, and if it is shorter than a voice
// can sing. `votes` has one for each frame of the track; `cuts` are inside `stretch`, in order.
std::vector<int> best_cuts(const std::vector<PitchVote>& votes, Span stretch,
                           const std::vector<Cut>& cuts, const Workers& workers);

}  // namespace jondo
