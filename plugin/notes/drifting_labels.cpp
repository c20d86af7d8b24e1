#include "notes/drifting_labels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdint>

#include "dsp/statistics.h"

namespace jondo {
namespace {

constexpr int kStates = 20;  // places of the tuning within a semitone
constexpr float kStateCents = 100.0F / kStates;
using ByState = std::array<float, kStates>;

float from_grid(float cents) { return cents - 100 * std::round(cents / 100); }

// A short note is less often in tune, and harder to measure.
float spread_cents(const SungNote& note, const DriftSettings& settings) {
  return settings.intonation_cents * std::sqrt(0.6F + 10.0F / static_cast<float>(note.span.size()));
}

ByState normalised(ByState values) {
  float total = 1e-30F;
  for (const float value : values) total += value;
  for (float& value : values) value /= total;
  return values;
}

// A random walk around the circle of one semitone.
ByState diffuse(const ByState& belief, float variance_cents) {
  ByState kernel{};
  for (int i = 0; i < kStates; ++i) {
    const float cents = from_grid(static_cast<float>(i) * kStateCents);
    kernel[i] = std::exp(std::max(-0.5F * cents * cents / variance_cents, -16.0F));
  }
  // A walk smaller than one state still moves, as often as its variance says.
  if (variance_cents < 0.3F * kStateCents * kStateCents) {
    kernel[1] = kernel[kStates - 1] = 0.5F * variance_cents / (kStateCents * kStateCents);
  }
  ByState next{};
  for (int to = 0; to < kStates; ++to) {
    for (int from = 0; from < kStates; ++from) {
      next[to] += belief[from] * kernel[(to - from + kStates) % kStates];
    }
  }
  return normalised(next);
}

ByState observe(ByState belief, const SungNote& note, const DriftSettings& settings) {
  const float spread = spread_cents(note, settings);
  for (int state = 0; state < kStates; ++state) {
    const float near = std::abs(from_grid(note.cents - static_cast<float>(state) * kStateCents));
    const float far = 100 - near;
    belief[state] *= 0.05F + std::exp(-0.5F * near * near / (spread * spread)) +
                     std::exp(-0.5F * far * far / (spread * spread));
  }
  return normalised(belief);
}

// The tuning at each note, in cents from 440 Hz, by the forward-backward algorithm.
std::vector<float> follow_tuning(const std::vector<SungNote>& notes, const Harmony& harmony,
                                 const DriftSettings& settings, const Workers& workers) {
  const auto variance_before = [&](int i) {
    const bool guitar = harmony.accompanied(notes[i].span.begin);
    const float sigma = guitar ? settings.accompanied_drift_cents : settings.drift_cents;
    return sigma * sigma *
           static_cast<float>(to_seconds(notes[i].span.begin - notes[i - 1].span.begin));
  };
  ByState belief;
  belief.fill(1);
  std::vector<ByState> forward(notes.size());
  for (int i = 0; i < count_of(notes); ++i) {
    workers.checkpoint();
    belief = observe(i == 0 ? belief : diffuse(belief, variance_before(i)), notes[i], settings);
    forward[i] = belief;
  }
  belief.fill(1);
  std::vector<float> tuning(notes.size());
  for (int i = count_of(notes) - 1; i >= 0; --i) {
    workers.checkpoint();
    std::complex<double> mean;
    for (int state = 0; state < kStates; ++state) {
      mean += std::polar<double>(forward[i][state] * belief[state], 2 * kPi * state / kStates);
    }
    tuning[i] = static_cast<float>(std::arg(mean) * 50 / kPi);
    if (i > 0) belief = diffuse(observe(belief, notes[i], settings), variance_before(i));
  }
  return tuning;
}

// Unwraps the tuning, so that a degree keeps its name as it drifts, and returns its mean. A label
// must still name the pitch that was sung, so the drift is followed only so far from that mean.
float unwrap(std::vector<float>& tuning, const std::vector<SungNote>& notes,
             const Harmony& harmony) {
  Statistics all;
  for (int i = 0; i < count_of(notes); ++i) {
    if (i > 0) tuning[i] = tuning[i - 1] + from_grid(tuning[i] - tuning[i - 1]);
    all.add(tuning[i], notes[i].span.size());
  }
  const float mean = from_grid(all.mean());
  for (int i = 0; i < count_of(notes); ++i) {
    const float drift = tuning[i] - all.mean();
    const float furthest = harmony.accompanied(notes[i].span.begin) ? 50 : 100;
    tuning[i] = mean + (std::abs(drift) <= furthest ? drift : from_grid(drift));
  }
  return mean;
}

int class_of(int semitone) { return (semitone % 12 + 12) % 12; }

// How much each pitch class belongs to the singer's scale, from 0 to 1. It saturates early, so that
// the commonest note does not draw its neighbours to itself.
PitchClasses scale_of(const std::vector<SungNote>& notes, const std::vector<float>& tuning) {
  constexpr float kFullShare = 0.06F;
  constexpr float kPriorFrames = 200;  // a few notes say little about a scale
  PitchClasses frames{};
  float total = 0;
  for (int i = 0; i < count_of(notes); ++i) {
    const float cents = notes[i].cents - tuning[i];
    const float weight = static_cast<float>(std::min(notes[i].span.size(), 50));
    const float in_tune = 1 - std::abs(from_grid(cents)) / 50;
    frames[class_of(round_to_int(cents / 100))] += weight * in_tune;
    total += weight * in_tune;
  }
  for (float& value : frames) {
    value = std::min(1.0F, (value / kFullShare + kPriorFrames) / (total + kPriorFrames));
  }
  return frames;
}

}  // namespace

Labelled label_with_drift(const std::vector<SungNote>& notes, const Harmony& harmony,
                          const DriftSettings& settings, const Workers& workers) {
  Labelled result;
  std::vector<float> tuning;
  if (settings.tuning_hz > 0) {
    result.tuning_hz = settings.tuning_hz;
    tuning.assign(notes.size(), to_cents(settings.tuning_hz));
  } else {
    tuning = follow_tuning(notes, harmony, settings, workers);
    result.tuning_hz = to_hz(unwrap(tuning, notes, harmony));
  }

  const PitchClasses scale = scale_of(notes, tuning);
  for (int i = 0; i < count_of(notes); ++i) {
    const SungNote& sung = notes[i];
    const float cents = sung.cents - tuning[i];
    const float spread = spread_cents(sung, settings);
    const auto guitar = harmony.around(sung.span.begin, result.tuning_hz);
    const auto likelihood = [&](int semitone) {
      const float distance = (cents - 100 * static_cast<float>(semitone)) / spread;
      float prior = 0.1F + scale[class_of(semitone)];
      if (guitar) prior *= std::clamp((*guitar)[class_of(semitone)], 0.03F, 0.09F);
      return std::exp(-0.5F * distance * distance) * (settings.global_pitch_classes ? prior : 1);
    };
    const int below = static_cast<int>(std::floor(cents / 100));
    const float upper = likelihood(below + 1) / (likelihood(below) + likelihood(below + 1));
    Note note;
    note.onset = to_seconds(sung.span.begin);
    note.duration = to_seconds(sung.span.size());
    note.midi = std::clamp(kMidiA4 + below + (upper > 0.5F ? 1 : 0), 0, 127);
    note.hz = to_hz(sung.cents);
    note.confidence = sung.confidence * std::max(upper, 1 - upper);
    result.notes.push_back(note);
  }
  return result;
}

}  // namespace jondo
