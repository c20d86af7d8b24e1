// From the network's logits to the frames in which someone sings.
//
// In: a logit for each stride (20 ms), and the RMS level. Out: a flag for each frame (10 ms).
#pragma once

#include <vector>

namespace jondo {

struct SungFrameSettings {
  float start_logit = 1;  // a run must reach this somewhere, and lasts while it is above 0
  int shortest_frames = 4;
  float range_db = 50;  // under the track's usual singing; below it lie echoes and print-through
};

// One logit for each frame, from one for each stride.
std::vector<float> frame_logits(const std::vector<float>& stride_logits, int frames);

// `level` is the RMS of each frame.
std::vector<bool> sung_frames(const std::vector<float>& logits, const std::vector<float>& level,
                              const SungFrameSettings& settings);

// The median level of the frames in which `marks` is positive; 0 where there are none.
float usual_level(const std::vector<float>& level, const std::vector<float>& marks);

}  // namespace jondo
