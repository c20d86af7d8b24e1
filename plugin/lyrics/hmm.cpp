#include "lyrics/hmm.h"

#include <algorithm>
#include <cstddef>
#include <deque>
#include <utility>

#include "dsp/numbers.h"

namespace jondo {
namespace {

// Only so many states around the best are followed: those of some five verses.
constexpr int kWindow = 4608;
// Most lie ahead, since the best lingers before text that is not sung, to put off its cost.
constexpr int kBehind = kWindow / 4;
constexpr int kBlock = 64;  // states; the window moves by whole blocks
// What lies further back than this is settled: three minutes, which take 41 MB.
constexpr int kLag = 9000;           // strides
constexpr int kStridesPerLook = 10;  // for the best state
static_assert(kLag / 4 % kStridesPerLook == 0);
constexpr float kOutsideCost = 3;

// For each state of a stride's window: 0 if it stayed, or else its arc's number, from 1.
struct Choices {
  int first_state;
  std::vector<std::uint8_t> arcs;
};

// The states laid out for speed. Most are entered from the one before, which a loop does in
// vectors; the other arcs lie in one list, so that no branch depends on a state.
class Trellis {
 public:
  explicit Trellis(const std::vector<State>& states) {
    for (int index = 0; index < count_of(states); ++index) {
      const State& state = states[index];
      const bool chained =
          state.entry == 0 && !state.arcs.empty() && state.arcs[0].from == index - 1;
      emissions_.push_back(state.emission);
      stay_costs_.push_back(state.stay_cost);
      chain_costs_.push_back(chained ? state.arcs[0].cost : kNever);
      for (int arc = chained ? 1 : 0; arc < count_of(state.arcs); ++arc) {
        jumps_.push_back({state.arcs[arc], index, state.entry, arc + 1});
      }
      if (state.allowed.size() > 0) bounded_.emplace_back(index, state.allowed);
      if ((index + 1) % kBlock != 0 && index + 1 < count_of(states)) continue;
      // Neighbours then lead to different states, and need not wait for each other.
      std::stable_sort(jumps_.begin() + first_jumps_.back(), jumps_.end(),
                       [](const Jump& a, const Jump& b) { return a.number < b.number; });
      first_jumps_.push_back(count_of(jumps_));
    }
  }

  // The cheapest way into each state of the window, from the totals of the stride before.
  void enter(Span window, const float* earlier, const float* cost, float* totals, int* arcs) const {
    const float* stay = stay_costs_.data();
    const float* chain = chain_costs_.data();
    const float entry = cost[0];
    totals[0] = earlier[0] + stay[0];  // no state is before it
    arcs[0] = 0;
    for (int index = std::max(window.begin, 1); index < window.end; ++index) {
      const float stayed = earlier[index] + stay[index];
      const float entered = earlier[index - 1] + chain[index] + entry;
      arcs[index] = entered < stayed ? 1 : 0;
      totals[index] = std::min(entered, stayed);
    }
    const int end = first_jumps_[(window.end + kBlock - 1) / kBlock];
    for (int at = first_jumps_[window.begin / kBlock]; at < end; ++at) {
      const auto& [arc, to, entry_kind, number] = jumps_[at];
      const float entered = earlier[arc.from] + arc.cost + cost[entry_kind];
      arcs[to] += static_cast<int>(entered < totals[to]) * (number - arcs[to]);
      totals[to] = std::min(entered, totals[to]);
    }
  }

  // Adds what each state pays at this stride.
  void emit(Span window, int stride, const float* cost, float* totals) const {
    for (int index = window.begin; index < window.end; ++index) {
      totals[index] += cost[emissions_[index]];
    }
    for (const auto& [index, allowed] : bounded_) {
      if (stride < allowed.begin || stride >= allowed.end) totals[index] += kOutsideCost;
    }
  }

 private:
  struct Jump {
    Arc arc;
    int to;
    int entry;
    int number;
  };

  std::vector<int> emissions_;
  std::vector<float> stay_costs_;
  std::vector<float> chain_costs_;
  std::vector<Jump> jumps_;
  std::vector<int> first_jumps_ = {0};  // of each block
  std::vector<std::pair<int, Span>> bounded_;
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
}

}  // namespace

std::vector<int> best_states(const std::vector<State>& states, int strides,
                             const StrideCosts& costs, const Workers& workers) {
  const Trellis trellis(states);
  std::vector<float> totals(states.size(), kNever);  // less the best so far, to keep precision
  std::vector<float> earlier = totals;               // those of the stride before
  std::vector<int> arcs(states.size());
  std::deque<Choices> choices;
  std::vector<int> path;
  const int last_begin = count_of(states) - kWindow + kBlock - 1;
  Span window;
  int best = 0;
  for (int stride = 0; stride < strides; ++stride) {
    if (stride % 1024 == 0) workers.checkpoint();
    const float* cost = costs(stride);
    const int moved =
        std::max(window.begin, std::min(best - kBehind, last_begin) / kBlock * kBlock);
    std::fill(totals.begin() + window.begin, totals.begin() + moved, kNever);
    std::fill(earlier.begin() + window.begin, earlier.begin() + moved, kNever);
    totals.swap(earlier);
    window = {moved, std::min(moved + kWindow, count_of(states))};
    if (stride == 0) {
      for (int index = 0; index < window.end; ++index) totals[index] = states[index].start_cost;
    } else {
      trellis.enter(window, earlier.data(), cost, totals.data(), arcs.data());
    }
    choices.push_back({window.begin, {arcs.begin() + window.begin, arcs.begin() + window.end}});
    trellis.emit(window, stride, cost, totals.data());
    if (count_of(choices) % kStridesPerLook != 0) continue;
    const auto begin = totals.begin() + window.begin;
    const auto end = totals.begin() + window.end;
    best = static_cast<int>(std::min_element(begin, end) - totals.begin());
    const float least = totals[best];
    if (least >= kNever / 2) return {};
    std::for_each(begin, end, [&](float& total) { total -= least; });
    if (count_of(choices) == kLag) settle(states, best, kLag / 4, choices, path);
  }

  float least = kNever;
  for (int index = window.begin; index < window.end; ++index) {
    if (totals[index] + states[index].end_cost >= least) continue;
    least = totals[index] + states[index].end_cost;
    best = index;
  }
  if (least >= kNever / 2) return {};
  settle(states, best, count_of(choices), choices, path);
  return path;
}

}  // namespace jondo
