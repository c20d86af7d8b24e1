#include "learned/tracker/path.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace jondo {
namespace {

constexpr int kGuesses = std::tuple_size_v<PitchGuesses>;
constexpr int kPeaks = kGuesses - 2;
constexpr float kLeapCents = 350;  // in one stride: more is a jump, not a glide

float move_cost(float cents, const PathSettings& settings) {
  constexpr float kSlipCents = 200;  // from an octave; the cost fades over as much again
  const float excess = std::max(cents - settings.free_cents, 0.0F) / 1200;
  const float slip = std::clamp(2 - std::abs(cents - 1200) / kSlipCents, 0.0F, 1.0F);
  return settings.cost_of_octave * std::sqrt(excess) + settings.cost_of_slip * slip;
}

// The index of the guess to take at each of `count` strides.
std::vector<std::uint8_t> best_path(const PitchGuesses* guesses, int count,
                                    const PathSettings& settings) {
  std::vector<std::array<std::uint8_t, kGuesses>> came_from(count);
  std::array<float, kGuesses> costs{};
  for (int stride = 0; stride < count; ++stride) {
    std::array<float, kGuesses> next{};
    for (int to = 0; to < kGuesses; ++to) {
      const PitchGuess guess = guesses[stride][to];
      next[to] = stride == 0 ? 0 : 1e9F;
      for (int from = 0; from < kGuesses && stride > 0; ++from) {
        const float move = std::abs(guess.cents - guesses[stride - 1][from].cents);
        const float cost = costs[from] + move_cost(move, settings);
        if (cost < next[to]) {
          next[to] = cost;
          came_from[stride][to] = static_cast<std::uint8_t>(from);
        }
      }
      next[to] += guess.probability > 0 ? -std::log(guess.probability) : 1e3F;
    }
    const float least = *std::min_element(next.begin(), next.end());
    for (int to = 0; to < kGuesses; ++to) costs[to] = next[to] - least;
  }
  std::vector<std::uint8_t> path(count);
  auto at = static_cast<std::uint8_t>(std::min_element(costs.begin(), costs.end()) - costs.begin());
  for (int stride = count - 1; stride >= 0; --stride) {
    path[stride] = at;
    at = came_from[stride][at];
  }
  return path;
}

// The pitch midway between strides `left` and `left + 1`: cubic, except around a jump.
float midway(const std::vector<float>& cents, int left) {
  const auto at = [&](int stride) { return cents[std::clamp(stride, 0, count_of(cents) - 1)]; };
  const float a = at(left);
  const float b = at(left + 1);
  if (std::abs(a - b) > kLeapCents) return b;
  const float bend = (a - at(left - 1)) + (b - at(left + 2));
  return (a + b) / 2 + (std::abs(bend) < kLeapCents ? bend / 16 : 0);
}

}  // namespace

PitchGuesses strongest_pitches(const TrackerNetwork::Softmax& softmax, float min_hz, float max_hz) {
  constexpr int kLast = TrackerNetwork::kAllBins.count - 1;
  const float lowest = to_cents(min_hz);
  const float highest = to_cents(max_hz);
  PitchGuesses guesses{};
  for (int bin = 0; bin <= kLast; ++bin) {
    if (softmax[bin] < 1e-4F || (bin > 0 && softmax[bin] <= softmax[bin - 1]) ||
        (bin < kLast && softmax[bin] < softmax[bin + 1])) {
      continue;
    }
    float probability = 0;
    float moment = 0;
    for (int near = std::max(bin - 2, 0); near <= std::min(bin + 2, kLast); ++near) {
      probability += softmax[near];
      moment += softmax[near] * static_cast<float>(near);
    }
    const float cents = bin_cents(moment / probability);
    if (cents < lowest || cents > highest || probability <= guesses[kPeaks - 1].probability)
      continue;
    guesses[kPeaks - 1] = {cents, probability};
    for (int i = kPeaks - 1; i > 0 && guesses[i].probability > guesses[i - 1].probability; --i) {
      std::swap(guesses[i], guesses[i - 1]);
    }
  }
  return guesses;
}

void add_octaves(PitchGuesses& guesses, float clearness_db, float min_hz, float max_hz) {
  constexpr float kMostShare = 0.5F;  // of the likeliest pitch's probability
  constexpr float kLeastShare = 0.002F;
  constexpr float kMuddyDb = 33;
  constexpr float kFadeDb = 10;
  const float clear = std::clamp((clearness_db - kMuddyDb) / kFadeDb, 0.0F, 1.0F);
  const float share = kMostShare * std::pow(kLeastShare / kMostShare, clear);
  for (int side = 0; side < 2; ++side) {
    const float cents = guesses[0].cents + (side == 0 ? -1200.0F : 1200.0F);
    if (cents < to_cents(min_hz) || cents > to_cents(max_hz)) continue;
    guesses[kPeaks + side] = {cents, share * guesses[0].probability};
  }
}

Curve follow_pitch(const std::vector<PitchGuesses>& guesses, const std::vector<bool>& voiced,
                   const PathSettings& settings, const Workers& workers) {
  Curve hz(voiced.size());
  for (int frame = 0; frame < count_of(hz); ++frame) {
    const bool heard = guesses[frame / kTrackerStride][0].probability >= settings.least_probability;
    hz[frame] = voiced[frame] && heard ? 1 : 0;
  }
  for (const Span span : voiced_spans(hz)) {
    workers.checkpoint();
    // The strides inside the span; for a span of one odd frame, the stride before it.
    const int last = (span.end - 1) / kTrackerStride;
    const int first = std::min((span.begin + 1) / kTrackerStride, last);
    const std::vector<std::uint8_t> path = best_path(&guesses[first], last - first + 1, settings);
    std::vector<float> cents(path.size());
    for (int i = 0; i < count_of(path); ++i) cents[i] = guesses[first + i][path[i]].cents;
    for (int frame = span.begin; frame < span.end; ++frame) {
      const int stride = frame / kTrackerStride - first;
      hz[frame] = to_hz(frame % kTrackerStride == 0 ? cents[stride] : midway(cents, stride));
    }
  }
  return hz;
}

}  // namespace jondo
