// The distance between whole melodies: the mean cost of following each in the other, as follow.h
// does, in the key that suits best. In whole numbers, so every processor gives the same.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "dsp/workers.h"
#include "study/frames.h"

namespace jondo {

// A melody's frames, rounded, with the pitch about its mean.
struct Shape {
  explicit Shape(const Frames& frames);

  std::vector<std::int16_t> values;   // [count][features]
  std::vector<std::int16_t> weights;  // the same
  int features;
  int count;
};

using ShapePair = std::array<const Shape*, 2>;

// For each pair, in semitones for a frame. It depends on that pair alone, and is the same either
// way round. All must have the same features. `costs.edge` may be at most `costs.warp`. Sums
// are cut off at 16 above the best path, so a jump and a frame should together cost less.
std::vector<float> distances(const std::vector<ShapePair>& pairs, const Costs& costs,
                             const Workers& workers);

}  // namespace jondo
