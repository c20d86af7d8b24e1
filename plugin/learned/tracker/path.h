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
// Four peaks, the likeliest first; then the octaves under and over that one. The network can be
// sure of a wrong octave for a second, and the path must have a way through it.
using PitchGuesses = std::array<PitchGuess, 6>;

// The strongest peaks within a range.
PitchGuesses strongest_pitches(const TrackerNetwork::Softmax& softmax, float min_hz, float max_hz);

// Fills the last two guesses. An octave is told by what lies between the harmonics, so the more
// noise there is, the likelier they are. `clearness_db` is how far that noise lies under the pitch.
void add_octaves(PitchGuesses& guesses, float clearness_db, float min_hz, float max_hz);

struct PathSettings {
  float free_cents = 80;     // in one stride: vibrato and glides
  float cost_of_octave = 7;  // nats
  float cost_of_slip = 26;   // more, for a jump of just an octave, as no throat makes one
  float least_probability =
      0.02F;  // the guesses together must reach this: the range may leave out all
};

// Hz for every frame in which `voiced` is set, by Viterbi's algorithm over each voiced run.
Curve follow_pitch(const std::vector<PitchGuesses>& guesses, const std::vector<bool>& voiced,
                   const PathSettings& settings, const Workers& workers);

}  // namespace jondo
