// What the note decoder sees of each frame. Nothing depends on the key or on the level.
#pragma once

#include <vector>

#include "pitch/curve.h"
#include "pitch/tracker/timbre.h"

namespace jondo {

constexpr int kDecoderInputs = 12;

struct Performance {
  const Curve& pitch;
  const std::vector<float>& level;    // RMS, for each frame
  const std::vector<Timbre>& timbre;  // for each step of the tracker
};

// Writes kDecoderInputs values for each of `count` frames from `first`.
void decoder_features(const Performance& performance, int first, int count, float* rows);

}  // namespace jondo
