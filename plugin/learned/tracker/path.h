// From each stride's likeliest pitches to one curve with no octave jumps.
//
// In: a softmax over pitch bins for each stride (20 ms). Out: Hz for each frame (10 ms).
#pragma once

#include <array>
#include <vector>

#include "dsp/workers.h"
#include "learned/tracker/network.h"
#include "music/curve.h"

namespace jondo {

struct PitchGuess {
  float cents = 0;        // from 440 Hz
  float probability = 0;  // 0 for no guess
};
using PitchGuesses = std::array<PitchGuess, 4>;  // the likeliest first

// The strongest peaks within a range.
PitchGuesses strongest_pitches(const TrackerNetwork::Softmax& softmax, float min_hz, float max_hz);

struct PathSettings {
  float free_cents = 80;     // in one stride: vibrato and glides
  float cost_of_octave = 7;  // nats
  float least_probability =
      0.02F;  // the guesses together must reach this: the range may leave out all
};

// Hz for every frame in which `voiced` is set, by Viterbi's algorithm over each voiced run.
Curve follow_pitch(const std::vector<PitchGuesses>& guesses, const std::vector<bool>& voiced,
                   const PathSettings& settings, const Workers& workers);

}  // namespace jondo
