#include "study/align.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace jondo {
namespace {

// A cell's byte says how its pair was reached, and where the best chain up to the cell ends.
enum Step : std::uint8_t { kStart, kBoth, kOnlyA, kOnlyB, kJump };
constexpr std::uint8_t kStepBits = 7;
constexpr std::uint8_t kBestAbove = 8;
constexpr std::uint8_t kBestLeft = 16;
constexpr int kRowsAtOnce = 128;  // between chances to stop

std::vector<std::array<int, 2>> trace(const std::vector<std::uint8_t>& cells, int width,
                                      std::array<int, 2> last) {
  std::vector<std::array<int, 2>> pairs;
  bool in_gap = false;
  for (auto [i, j] = last; i >= 0 && j >= 0;) {
    const std::uint8_t cell = cells[(static_cast<std::size_t>(i) * width) + j];
    if (in_gap && (cell & (kBestAbove | kBestLeft)) != 0) {
      --((cell & kBestLeft) != 0 ? j : i);
      continue;
    }
    pairs.push_back({i, j});
    const int step = cell & kStepBits;
    if (step == kStart) break;
    in_gap = step == kJump;
    if (step != kOnlyB) --i;
    if (step != kOnlyA) --j;
  }
  std::reverse(pairs.begin(), pairs.end());
  return pairs;
}

}  // namespace

Alignment align(const Frames& a, const Frames& b, float shift, const Costs& costs, float reward,
                Tolls tolls, const Workers& workers) {
  constexpr float kNever = -std::numeric_limits<float>::infinity();
  std::vector<std::uint8_t> cells(static_cast<std::size_t>(a.count) * b.count);
  std::vector<float> row(b.count);
  // Scores of the chains that end in a cell, and of the best that end no later; from column -1.
  std::vector<float> ending(b.count + 1, kNever);
  std::vector<float> best = ending;
  std::vector<float> ending_above = ending;
  std::vector<float> best_above = ending;
  tolls.breaks.resize(b.count);
  tolls.shares.resize(a.count + 1, 1);
  float highest = kNever;
  std::array<int, 2> last{};

  for (int i = 0; i < a.count; ++i) {
    if (i % kRowsAtOnce == 0) workers.checkpoint();
    ending.swap(ending_above);
    best.swap(best_above);
    frame_costs(a, i, shift, b, costs.cap, row.data());
    for (int j = 0; j < b.count; ++j) {
      const float gain = reward - row[j];
      const float half = (gain / 2) - costs.warp;  // only one melody moves on
      const float toll = tolls.breaks[j];
      const float moved = gain - (toll * tolls.shares[i]);
      float score = gain;
      std::uint8_t cell = kStart;
      const auto consider = [&](float candidate, Step step) {
        cell = candidate > score ? static_cast<std::uint8_t>(step) : cell;
        score = std::max(score, candidate);
      };
      consider(ending_above[j] + moved, kBoth);
      consider(ending_above[j + 1] + half, kOnlyA);
      consider(ending[j] + (half - toll - tolls.passing), kOnlyB);
      consider(best_above[j] - costs.jump + moved, kJump);
      ending[j + 1] = score;
      const float passed = best[j] - ((toll * tolls.shares[i + 1]) + tolls.passing);
      best[j + 1] = std::max({score, best_above[j + 1], passed});
      if (best[j + 1] > score) cell |= passed > best_above[j + 1] ? kBestLeft : kBestAbove;
      cells[(static_cast<std::size_t>(i) * b.count) + j] = cell;
      if (score > highest) {
        highest = score;
        last = {i, j};
      }
    }
  }
  return {highest, trace(cells, b.count, last)};
}

}  // namespace jondo
