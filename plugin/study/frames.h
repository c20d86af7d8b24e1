// A melody as a run of frames, and what it costs to set one frame against another's.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace jondo {

// The first feature is the pitch, in semitones. framing.h makes them all.
struct Frames {
  const float* values;   // [features][count]
  const float* weights;  // the same shape; only those of the leading melody are read
  int features;
  int count;
};

struct Costs {
  float cap;   // the most that one feature may differ
  float warp;  // for each frame that is repeated or passed over
  float jump;  // for going on at another place
  float edge;  // for each frame that is left out at an end, up to `jump`
};

// The cost of frame `at` of `lead`, moved by `shift` semitones, against each frame of `other`.
inline void frame_costs(const Frames& lead, int at, float shift, const Frames& other, float cap,
                        float* costs) {
  const int count = other.count;
  std::fill_n(costs, count, 0.0F);
  for (std::ptrdiff_t feature = 0; feature < lead.features; ++feature) {
    const std::ptrdiff_t cell = (feature * lead.count) + at;
    const float value = lead.values[cell] + (feature == 0 ? shift : 0.0F);
    const float weight = lead.weights[cell];
    const float* others = other.values + (feature * count);
    for (int j = 0; j < count; ++j) costs[j] += weight * std::min(std::abs(value - others[j]), cap);
  }
}

}  // namespace jondo
