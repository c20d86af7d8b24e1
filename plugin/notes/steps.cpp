#include "notes/steps.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "notes/sung_pitch.h"

namespace jondo {
namespace {

constexpr int kCycle = 20;        // frames: a mean over about one cycle is blind to vibrato
constexpr int kPlateau = 8;       // frames
constexpr int kGlide = 2;         // frames on each side of a step that belong to neither plateau
constexpr float kFlatness = 0.3;  // a plateau's range over the step; a sine's crests have more

float mean(const float* cents, int count) {
  return std::accumulate(cents, cents + count, 0.0F) / static_cast<float>(count);
}

float range(const float* cents, int count) {
  const auto [low, high] = std::minmax_element(cents, cents + count);
  return *high - *low;
}

float step_between_cycles(const float* at) {
  return std::abs(mean(at, kCycle) - mean(at - kCycle, kCycle));
}

// For notes that are shorter than a cycle.
float step_between_plateaus(const float* at) {
  const float* before = at - kGlide - kPlateau;
  const float* after = at + kGlide;
  const float step = std::abs(mean(after, kPlateau) - mean(before, kPlateau));
  return std::max(range(before, kPlateau), range(after, kPlateau)) < kFlatness * step ? step : 0;
}

}  // namespace

std::vector<float> step_function(const Curve& pitch, const std::vector<Span>& spans) {
  std::vector<float> steps(pitch.size());
  for (const Span span : spans) {
    const std::vector<float> cents = cents_in(pitch, span);
    for (int i = 0; i < span.size(); ++i) {
      const int room = std::min(i, span.size() - i);
      float& step = steps[span.begin + i];
      if (room >= kGlide + kPlateau) step = step_between_plateaus(&cents[i]);
      if (room >= kCycle) step = std::max(step, step_between_cycles(&cents[i]));
    }
  }
  return steps;
}

}  // namespace jondo
