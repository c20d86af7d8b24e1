#include "learned/decoder/best_path.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

namespace jondo {
namespace {

constexpr float kGridCents = 20;
constexpr double kNever = std::numeric_limits<double>::infinity();

// For each pitch on a grid, the cost of holding it through all the frames so far.
class HoldingCosts {
 public:
  HoldingCosts(const std::vector<PitchVote>& votes, Span stretch) {
    float highest = -lowest_;
    for (int frame = stretch.begin; frame < stretch.end; ++frame) {
      if (votes[frame].trust <= 0) continue;
      lowest_ = std::min(lowest_, votes[frame].cents);
      highest = std::max(highest, votes[frame].cents);
    }
    totals_.resize(round_to_int(std::max(highest - lowest_, 0.0F) / kGridCents) + 1);
  }

  void add(PitchVote vote) {
    const float weight = kNatsPerCent * std::min(vote.trust, kMostTrust);
    for (int i = 0; i < count_of(totals_); ++i) {
      const float miss = std::abs(lowest_ + kGridCents * static_cast<float>(i) - vote.cents);
      totals_[i] += weight * std::clamp(miss - kFreeCents, 0.0F, kOutlierCents);
    }
  }

  [[nodiscard]] const std::vector<double>& totals() const { return totals_; }

 private:
  static constexpr float kFreeCents = 25;  // a held note drifts
  static constexpr float kOutlierCents = 200;
  static constexpr float kMostTrust = 6;
  static constexpr float kNatsPerCent = 0.07F / 100;  // low, since neighbouring frames err alike

  float lowest_ = 1e9F;
  std::vector<double> totals_;
};

struct Start {
  int index;  // of the cut; -1 for the start of the stretch
  int frame;
  std::vector<double> costs;  // the best path's up to here, less each pitch's holding cost
};

}  // namespace

// Dynamic programming over the cuts. Starts that lie a whole note back differ in nothing but
// their costs, so only the best for each pitch is kept, and the time is linear.
std::vector<int> best_cuts(const std::vector<PitchVote>& votes, Span stretch,
                           const std::vector<Cut>& cuts, const Workers& workers) {
  constexpr int kShortFrames = 11;
  constexpr double kNatsPerMissingFrame = 0.4;

  HoldingCosts holding(votes, stretch);
  const std::vector<double>& held = holding.totals();
  std::deque<Start> recent = {{-1, stretch.begin, held}};
  std::vector<double> settled(held.size(), kNever);
  std::vector<int> settled_index(held.size());
  std::vector<int> came_from(cuts.size() + 1);

  int frame = stretch.begin;
  for (int index = 0; index <= count_of(cuts); ++index) {
    workers.checkpoint();
    const Cut cut = index < count_of(cuts) ? cuts[index] : Cut{stretch.end, 0};
    for (; frame < cut.frame; ++frame) holding.add(votes[frame]);
    for (; !recent.empty() && frame - recent.front().frame >= kShortFrames; recent.pop_front()) {
      for (int pitch = 0; pitch < count_of(held); ++pitch) {
        if (recent.front().costs[pitch] >= settled[pitch]) continue;
        settled[pitch] = recent.front().costs[pitch];
        settled_index[pitch] = recent.front().index;
      }
    }

    double best = kNever;
    const auto offer = [&](double cost, int from) {
      if (cost < best) came_from[index] = from;
      best = std::min(best, cost);
    };
    for (int pitch = 0; pitch < count_of(held); ++pitch) {
      offer(settled[pitch] + held[pitch], settled_index[pitch]);
      for (const Start& start : recent) {
        const int missing = kShortFrames - (frame - start.frame);
        offer(start.costs[pitch] + held[pitch] + kNatsPerMissingFrame * missing, start.index);
      }
    }
    Start& start = recent.emplace_back(Start{index, frame, held});
    for (double& cost : start.costs) cost = best + cut.cost - cost;
  }

  std::vector<int> frames;
  for (int index = came_from.back(); index >= 0; index = came_from[index]) {
    frames.push_back(cuts[index].frame);
  }
  std::reverse(frames.begin(), frames.end());
  return frames;
}

}  // namespace jondo
