#include "study/scan.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace jondo {
namespace {

using Step = std::int16_t;

constexpr Step kCap = 3 * kOutlineSteps / 2;
constexpr Step kWarp = kOutlineSteps / 4;
constexpr Step kNever = 16000;
constexpr int kLongestStep = 2;
constexpr int kSlowestLearning = 3;  // the estimate moves by an eighth of each error

struct Row {
  Step* cost;
  Step* shift;
};

Step narrow(int value) { return static_cast<Step>(value); }

// The paths' estimates move by their error over 2 to the power `kSlowness`.
template <int kSlowness>
void advance(Step sung, const Step* __restrict pitch, int count, const Step* __restrict old_cost,
             const Step* __restrict old_shift, Step* __restrict cost, Step* __restrict shift) {
  for (int j = 0; j < count; ++j) {
    const Step stayed = old_cost[j];
    const Step even = old_cost[j - 1];
    const Step skipped = old_cost[j - 2];
    const Step stayed_shift = old_shift[j];
    const Step even_shift = old_shift[j - 1];
    const Step skipped_shift = old_shift[j - 2];
    const Step warped = narrow(std::min(stayed, skipped) + kWarp);
    const Step warped_shift = skipped < stayed ? skipped_shift : stayed_shift;
    const Step estimate = warped < even ? warped_shift : even_shift;
    const Step error = narrow(pitch[j] - sung - estimate);
    const Step size = std::max(error, narrow(-error));
    cost[j] = narrow(std::min(warped, even) + std::min(size, kCap));
    shift[j] = narrow(estimate + (narrow(error + (1 << kSlowness >> 1)) >> kSlowness));
  }
}

}  // namespace

void Scanner::scan(Outline melody, int number, std::vector<Place>& places) {
  const int count = melody.count;
  const std::size_t width = static_cast<std::size_t>(count) + kLongestStep;
  rows_.assign(4 * width, kNever);
  const auto part = [&](int index) { return rows_.data() + (index * width) + kLongestStep; };
  Row now{part(0), part(1)};
  Row before{part(2), part(3)};

  for (int j = 0; j < count; ++j) {
    now.cost[j] = 0;
    now.shift[j] = narrow(melody.pitch[j] - phrase_.pitch[0]);
  }
  for (int i = 1; i < phrase_.count; ++i) {
    std::swap(now, before);
    // At first the estimate is about the mean so far, so that one stray note does not set it.
    auto* step = advance<kSlowestLearning>;
    if (i < 6) step = i < 3 ? advance<1> : advance<2>;
    step(phrase_.pitch[i], melody.pitch, count, before.cost, before.shift, now.cost, now.shift);
  }
  const int run = std::max(phrase_.count / 2, 8);
  for (int from = 0; from < count; from += run) {
    const Step* best = std::min_element(now.cost + from, now.cost + std::min(from + run, count));
    const int end = static_cast<int>(best - now.cost);
    places.push_back({number, end, *best, now.shift[end]});
  }
}

}  // namespace jondo
