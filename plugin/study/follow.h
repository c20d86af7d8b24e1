// Time warping in which every frame of one melody finds a frame of another.
#pragma once

#include <vector>

#include "study/frames.h"

namespace jondo {

// The least mean cost for a frame of `lead`. From one frame to the next, `other` moves on by
// 0 to 3 frames or jumps anywhere, as when a line is sung twice.
// `path`, if given, receives the frame of `other` for each frame of `lead`.
float follow(const Frames& lead, const Frames& other, float shift, const Costs& costs,
             std::vector<int>* path);

}  // namespace jondo
