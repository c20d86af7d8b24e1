// From each step's likeliest pitches to one curve with no octave jumps.
#pragma once

#include <array>
#include <vector>

#include "dsp/workers.h"
#include "pitch/curve.h"
#include "pitch/tracker/network.h"

namespace jondo {

struct PitchGuess {
  float cents = 0;  // from 440 Hz
  float share = 0;  // its probability; 0 for no guess
};
using PitchGuesses = std::array<PitchGuess, 4>;  // the likeliest first

// The strongest peaks within a range.
PitchGuesses strongest_pitches(const TrackerNetwork::Shares& shares, float min_hz, float max_hz);

struct PathSettings {
  float free_cents = 80;      // in one step: vibrato and glides
  float cost_of_octave = 7;   // nats
  float least_share = 0.02F;  // the guesses together must reach this: the range may leave out all
};

// Hz for every frame in which `voiced` is set, by Viterbi's algorithm over each voiced run.
Curve follow_pitch(const std::vector<PitchGuesses>& guesses, const std::vector<bool>& voiced,
                   const PathSettings& settings, const Workers& workers);

}  // namespace jondo
