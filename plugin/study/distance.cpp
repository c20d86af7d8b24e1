#include "study/distance.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <tuple>
#include <utility>

#include "dsp/kernels.h"

namespace jondo {
namespace {

constexpr int kValueSteps = 32;   // to a semitone
constexpr int kWeightSteps = 64;  // to a weight of one
constexpr int kCostSteps = kValueSteps * kWeightSteps;
constexpr float kLargestValue = 256;  // semitones: differences then fit in 16 bits

// The key is chosen on the pitch of every other frame, with a lane for each key.
constexpr int kCoarseStride = 2;
// Between keys, in value steps. Two versions' mean pitches are seldom over a semitone out of key
// with each other, and the lanes reach three.
constexpr int kKeyStep = 12;

using Means = std::array<double, kWarpLanes>;

std::int16_t rounded(float value, int steps) {
  const float most = kUnreachable;
  return static_cast<std::int16_t>(std::lround(std::min(value * static_cast<float>(steps), most)));
}

WarpLanes everywhere(std::int16_t value) {
  WarpLanes lanes;
  lanes.fill(value);
  return lanes;
}

// A melody in each lane.
struct Pack {
  Pack(int feature_count, int longest)
      : features(feature_count),
        values(static_cast<std::size_t>(longest) * features),
        weights(values.size()),
        floors(longest) {}

  void transpose(const WarpLanes& shifts) {
    for (std::size_t at = 0; at < values.size(); at += features) {
      for (int lane = 0; lane < kWarpLanes; ++lane) values[at][lane] += shifts[lane];
    }
  }

  int features;
  std::vector<WarpLanes> values;   // [frame][features]
  std::vector<WarpLanes> weights;  // the same
  std::vector<WarpLanes> floors;   // [frame], as in WarpJob
  std::array<int, kWarpLanes> counts{};
};

// The pitch of some of the frames, alike in all lanes.
Pack coarse(const Shape& shape) {
  const int count = (shape.count + kCoarseStride - 1) / kCoarseStride;
  Pack pack(1, count);
  pack.counts.fill(count);
  for (int i = 0; i < count; ++i) {
    pack.values[i].fill(shape.values[i * kCoarseStride * shape.features]);
    pack.weights[i].fill(shape.weights[i * kCoarseStride * shape.features]);
  }
  return pack;
}

Pack side_by_side(const std::array<const Shape*, kWarpLanes>& shapes) {
  int longest = 0;
  for (const Shape* shape : shapes) longest = std::max(longest, shape->count);
  Pack pack(shapes[0]->features, longest);
  for (int lane = 0; lane < kWarpLanes; ++lane) {
    const Shape& shape = *shapes[lane];
    pack.counts[lane] = shape.count;
    for (std::size_t at = 0; at < shape.values.size(); ++at) {
      pack.values[at][lane] = shape.values[at];
      pack.weights[at][lane] = shape.weights[at];
    }
    for (int i = shape.count; i < longest; ++i) pack.floors[i][lane] = kUnreachable;
  }
  return pack;
}

// What `follow` gives, for each lane.
Means follow_lanes(const Pack& lead, const Pack& other, const Costs& costs) {
  const int columns = static_cast<int>(other.floors.size());
  const std::int16_t edge = rounded(costs.edge, kCostSteps);
  const std::int16_t jump = rounded(costs.jump, kCostSteps);
  const auto left_out = [&](int frames) {
    return static_cast<std::int16_t>(std::min<std::int64_t>(std::int64_t{edge} * frames, jump));
  };
  // A row before the first, from which an even step to any frame pays for those left out.
  std::vector<WarpLanes> totals(columns + 1);
  for (int j = 0; j <= columns; ++j) totals[j].fill(left_out(j));
  WarpLanes least = everywhere(0);
  WarpJob job{nullptr,
              nullptr,
              other.values.data(),
              other.floors.data(),
              lead.features,
              columns,
              rounded(costs.cap, kValueSteps),
              rounded(costs.warp, kCostSteps),
              jump,
              &totals[1],
              &least};

  const int shortest = *std::min_element(lead.counts.begin(), lead.counts.end());
  const auto warp_row = kernels().warp_row;
  Means taken_off{}, means{};
  for (int row = 0; row < static_cast<int>(lead.floors.size()); ++row) {
    for (int lane = 0; lane < kWarpLanes; ++lane) taken_off[lane] += least[lane];
    job.values = &lead.values[row * lead.features];
    job.weights = &lead.weights[row * lead.features];
    warp_row(job);
    if (row == 0) totals[0] = everywhere(kUnreachable);
    if (row + 1 < shortest) continue;
    for (int lane = 0; lane < kWarpLanes; ++lane) {
      if (row + 1 != lead.counts[lane]) continue;
      const int count = other.counts[lane];
      int best = least[lane] + jump;
      for (int left = 0; left < count && least[lane] + left_out(left) < best; ++left) {
        best = std::min(best, totals[count - left][lane] + left_out(left));
      }
      means[lane] = (taken_off[lane] + best) / (static_cast<double>(kCostSteps) * (row + 1));
    }
  }
  return means;
}

Means both_ways(const Pack& a, const Pack& b, const Costs& costs) {
  Means means = follow_lanes(a, b, costs);
  const Means back = follow_lanes(b, a, costs);
  for (int lane = 0; lane < kWarpLanes; ++lane) means[lane] = (means[lane] + back[lane]) / 2;
  return means;
}

// How far to move `a` so that it lies on `b`, in value steps.
std::int16_t best_shift(const Shape& a, const Shape& b, Costs costs) {
  // Ties must fall alike whichever comes first.
  if (std::tie(b.values, b.weights) < std::tie(a.values, a.weights)) {
    return static_cast<std::int16_t>(-best_shift(b, a, costs));
  }
  WarpLanes shifts;
  for (int lane = 0; lane < kWarpLanes; ++lane) {
    shifts[lane] = static_cast<std::int16_t>((2 * lane + 1 - kWarpLanes) * kKeyStep / 2);
  }
  Pack moved = coarse(a);
  moved.transpose(shifts);
  costs.jump /= kCoarseStride;
  const Means means = both_ways(moved, coarse(b), costs);

  const auto best = std::min_element(means.begin(), means.end()) - means.begin();
  if (best == 0 || best == kWarpLanes - 1) return shifts[best];
  // The lowest point of a parabola through the best key and its neighbours.
  const double below = means[best - 1] - means[best], above = means[best + 1] - means[best];
  return static_cast<std::int16_t>(shifts[best] +
                                   std::lround(kKeyStep * (below - above) / (below + above) / 2));
}

}  // namespace

Shape::Shape(const Frames& frames) : features(frames.features), count(frames.count) {
  const double mean = std::accumulate(frames.values, frames.values + count, 0.0) / count;
  for (int i = 0; i < count; ++i) {
    for (std::ptrdiff_t f = 0; f < features; ++f) {
      const auto value = static_cast<float>(frames.values[f * count + i] - (f == 0 ? mean : 0));
      values.push_back(rounded(std::clamp(value, -kLargestValue, kLargestValue), kValueSteps));
      weights.push_back(rounded(frames.weights[f * count + i], kWeightSteps));
    }
  }
}

std::vector<float> distances(const std::vector<ShapePair>& pairs, const Costs& costs,
                             const Workers& workers) {
  const int count = static_cast<int>(pairs.size());
  std::vector<std::int16_t> shifts(count);
  workers.for_each(count,
                   [&](int at) { shifts[at] = best_shift(*pairs[at][0], *pairs[at][1], costs); });

  // Lanes wait for the longest among them, so pairs of like lengths go together.
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  const auto lengths = [&](int at) { return std::pair(pairs[at][0]->count, pairs[at][1]->count); };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return lengths(a) > lengths(b); });
  std::vector<float> found(count);
  workers.for_runs(count, kWarpLanes, [&](int first, int used) {
    std::array<const Shape*, kWarpLanes> a{}, b{};
    WarpLanes moves;
    for (int lane = 0; lane < kWarpLanes; ++lane) {
      const int at = order[first + std::min(lane, used - 1)];
      a[lane] = pairs[at][0];
      b[lane] = pairs[at][1];
      moves[lane] = shifts[at];
    }
    Pack moved = side_by_side(a);
    moved.transpose(moves);
    const Means means = both_ways(moved, side_by_side(b), costs);
    for (int lane = 0; lane < used; ++lane) {
      found[order[first + lane]] = static_cast<float>(means[lane]);
    }
  });
  return found;
}

}  // namespace jondo
