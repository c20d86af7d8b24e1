#include "paper/steps.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "music/sung_pitch.h"

namespace jondo {
namespace {

constexpr int kCycle = 20;         // frames
constexpr int kPlateau = 7;        // frames
constexpr int kGlide = 2;          // frames on each side of a step that belong to neither plateau
constexpr float kFlatness = 0.2F;  // a plateau's range over the step; a sine's crests have more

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

float step_between_plateaus(const float* at) {
  const float* before = at - kGlide - kPlateau;
  const float* after = at + kGlide;
  const float step = std::abs(mean(after, kPlateau) - mean(before, kPlateau));
  return std::max(range(before, kPlateau), range(after, kPlateau)) < kFlatness * step ? step : 0;
}

// `step` reads `reach` frames on each side.
std::vector<float> measure(const Curve& pitch, const std::vector<Span>& spans, int reach,
                           float (*step)(const float*)) {
  std::vector<float> steps(pitch.size());
  for (const Span span : spans) {
    const std::vector<float> cents = cents_in(pitch, span);
    for (int i = reach; i + reach <= span.size(); ++i) steps[span.begin + i] = step(&cents[i]);
  }
  return steps;
}

}  // namespace

std::vector<float> plateau_steps(const Curve& pitch, const std::vector<Span>& spans) {
  return measure(pitch, spans, kGlide + kPlateau, step_between_plateaus);
}

std::vector<float> cycle_steps(const Curve& pitch, const std::vector<Span>& spans) {
  return measure(pitch, spans, kCycle, step_between_cycles);
}

}  // namespace jondo
