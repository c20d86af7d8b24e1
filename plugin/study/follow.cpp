#include "study/follow.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

namespace jondo {
namespace {

constexpr int kLongestStep = 3;
constexpr float kNever = std::numeric_limits<float>::infinity();

// In lanes, since a compiler may not reorder a plain loop over floats.
float least(const float* values, int count) {
  constexpr int kLanes = 16;
  std::array<float, kLanes> lanes{};
  lanes.fill(kNever);
  int at = 0;
  for (; at + kLanes <= count; at += kLanes) {
    for (int k = 0; k < kLanes; ++k) lanes[k] = std::min(lanes[k], values[at + k]);
  }
  for (; at < count; ++at) lanes[0] = std::min(lanes[0], values[at]);
  return *std::min_element(lanes.begin(), lanes.end());
}

// The frame in the row before from which frame `to` was reached.
int step_back(const float* before, int count, int to, const Costs& costs) {
  int from = static_cast<int>(std::min_element(before, before + count) - before);
  float best = before[from] + costs.jump;
  for (int step = 0; step <= std::min(kLongestStep, to); ++step) {
    const float total = before[to - step] + (costs.warp * static_cast<float>(std::abs(step - 1)));
    if (total < best) {
      best = total;
      from = to - step;
    }
  }
  return from;
}

}  // namespace

float follow(const Frames& lead, const Frames& other, float shift, const Costs& costs,
             std::vector<int>* path) {
  const int count = other.count;
  const int kept = path != nullptr ? lead.count : 2;
  const std::size_t width = static_cast<std::size_t>(count) + kLongestStep;
  std::vector<float> totals(kept * width, kNever);
  const auto row = [&](int i) { return &totals[((i % kept) * width) + kLongestStep]; };
  const auto left_out = [&](int frames) {
    return std::min(costs.edge * static_cast<float>(frames), costs.jump);
  };

  frame_costs(lead, 0, shift, other, costs.cap, row(0));
  for (int j = 0; j < count; ++j) row(0)[j] += left_out(j);
  const float warp = costs.warp;
  for (int i = 1; i < lead.count; ++i) {
    const float* before = row(i - 1);
    float* now = row(i);
    frame_costs(lead, i, shift, other, costs.cap, now);
    const float jumped = costs.jump < kNever ? least(before, count) + costs.jump : kNever;
    for (int j = 0; j < count; ++j) {
      const float stayed = before[j];
      const float even = before[j - 1];
      const float warped = std::min(std::min(stayed, before[j - 2]), before[j - 3] + warp) + warp;
      now[j] += std::min(std::min(even, warped), jumped);
    }
  }
  float* last = row(lead.count - 1);
  for (int j = 0; j < count; ++j) last[j] += left_out(count - 1 - j);
  const int end = static_cast<int>(std::min_element(last, last + count) - last);

  if (path != nullptr) {
    path->assign(lead.count, end);
    for (int i = lead.count - 1; i > 0; --i) {
      (*path)[i - 1] = step_back(row(i - 1), count, (*path)[i], costs);
    }
  }
  return last[end] / static_cast<float>(lead.count);
}

}  // namespace jondo
