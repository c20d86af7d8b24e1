#include "lyrics/hmm.h"

#include <algorithm>
#include <cstddef>
#include <deque>

#include "dsp/numbers.h"

namespace jondo {
namespace {

// Only so many states around the best are followed: those of some three verses.
constexpr int kWindow = 3000;
// What lies further back than this is settled: four minutes, which take 36 MB.
constexpr int kLag = 12000;  // strides
constexpr float kOutsideCost = 3;

// For each state of a stride's window: 0 if it stayed, or else its arc's number, from 1.
struct Choices {
  int first_state;
  std::vector<std::uint8_t> arcs;
};

// Writes the path from `state` at the last of the choices, for the first `count` of them.
void settle(const std::vector<State>& states, int state, int count, std::deque<Choices>& choices,
            std::vector<int>& path) {
  const std::size_t done = path.size();
  path.resize(done + count);
  for (int stride = count_of(choices) - 1; stride >= 0; --stride) {
    if (stride < count) path[done + stride] = state;
    const int arc = choices[stride].arcs[state - choices[stride].first_state];
    if (arc > 0) state = states[state].arcs[arc - 1].from;
  }
  choices.erase(choices.begin(), choices.begin() + count);
  // The best path may since have changed its mind about what was settled.
  for (std::size_t at = std::max<std::size_t>(done, 1); at < path.size(); ++at) {
    path[at] = std::max(path[at], path[at - 1]);
  }
}

}  // namespace

std::vector<int> best_states(const std::vector<State>& states, int strides,
                             const StrideCosts& costs, const Workers& workers) {
  const int size = std::min(kWindow, count_of(states));
  std::vector<float> totals(states.size(), kNever);  // less the best so far, to keep precision
  std::deque<Choices> choices;
  std::vector<int> path;
  int first = 0;
  int best = 0;
  float least = 0;
  for (int stride = 0; stride < strides; ++stride) {
    if (stride % 1024 == 0) workers.checkpoint();
    const float* cost = costs(stride);
    const int moved = std::clamp(best - size / 2, first, count_of(states) - size);
    std::fill(totals.begin() + first, totals.begin() + moved, kNever);
    first = moved;
    choices.push_back({first, std::vector<std::uint8_t>(size)});
    std::uint8_t* chosen = choices.back().arcs.data();
    const float before = least;
    least = kNever;
    // From the last, so that each reads the totals of the stride before.
    for (int index = first + size - 1; index >= first; --index) {
      const State& state = states[index];
      float total = stride == 0 ? state.start_cost : totals[index] + state.stay_cost;
      std::uint8_t number = 0;
      std::uint8_t choice = 0;
      for (const Arc& arc : state.arcs) {
        const float entered = totals[arc.from] + arc.cost + cost[state.entry];
        ++number;
        choice = entered < total ? number : choice;
        total = std::min(entered, total);
      }
      chosen[index - first] = choice;
      const Span allowed = state.allowed;
      if (allowed.size() > 0 && (stride < allowed.begin || stride >= allowed.end)) {
        total += kOutsideCost;
      }
      totals[index] = std::min(total + cost[state.emission] - before, kNever);
      if (totals[index] < least) {
        least = totals[index];
        best = index;
      }
    }
    if (least >= kNever / 2) return {};
    if (count_of(choices) == kLag) settle(states, best, kLag / 4, choices, path);
  }

  least = kNever;
  for (int index = first; index < first + size; ++index) {
    if (totals[index] + states[index].end_cost >= least) continue;
    least = totals[index] + states[index].end_cost;
    best = index;
  }
  if (least >= kNever / 2) return {};
  settle(states, best, count_of(choices), choices, path);
  return path;
}

}  // namespace jondo
