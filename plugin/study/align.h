// Time warping in which either melody may have stretches that the other lacks.
#pragma once

#include <array>
#include <vector>

#include "dsp/workers.h"
#include "study/frames.h"

namespace jondo {

struct Alignment {
  float score = 0;
  std::vector<std::array<int, 2>> pairs;  // a frame of each melody; neither ever goes back
};

// What a chain pays for the room that it takes in B. Lists that are empty cost nothing.
struct Tolls {
  float passing = 0;          // for each frame that it passes while A stands still
  std::vector<float> breaks;  // for going on to each frame of B from the one before
  std::vector<float> shares;  // how much of that is due on the way to each frame of A
};

// The chain of local alignments with the highest score. A pair of frames earns `reward` less its
// cost, and each link of the chain after the first pays for a jump. Takes a byte for each pair.
Alignment align(const Frames& a, const Frames& b, float shift, const Costs& costs, float reward,
                Tolls tolls = {}, const Workers& workers = Workers());

}  // namespace jondo
