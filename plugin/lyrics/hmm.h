// Viterbi's algorithm for a long hidden Markov model, in bounded time and memory. Its arcs must be
// short, and lead on as a rule.
//
// In: states with their arcs, and the cost in nats of each kind of state at each stride.
// Out: a state for each stride.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "dsp/workers.h"
#include "music/curve.h"

namespace jondo {

struct Arc {
  int from = 0;
  float cost = 0;
};

struct State {
  int emission = 0;     // which of a stride's costs it pays
  int entry = 0;        // … and which it pays as it is entered
  float stay_cost = 0;  // for each stride after the first
  float start_cost = 0;
  float end_cost = 0;
  Span allowed;  // strides; it costs more outside them, unless this is empty
  std::vector<Arc> arcs;
};

constexpr float kNever = 1e9F;

// Points at one stride's costs, which need last only until the next call.
using StrideCosts = std::function<const float*(int stride)>;

// Empty where no path reaches an end. A long path is settled piece by piece, so it may jump where
// the search has changed its mind.
std::vector<int> best_states(const std::vector<State>& states, int strides,
                             const StrideCosts& costs, const Workers& workers);

}  // namespace jondo
