#include "notes/drifting_labels.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/statistics.h"

namespace jondo {
namespace {

using Choices = std::array<float, 3>;  // the semitone below the nearest, the nearest, the one above

float bell(float distance, float sigma) {
  return std::exp(-0.5F * distance * distance / (sigma * sigma));
}

Choices normalised(Choices values) {
  const float total = values[0] + values[1] + values[2];
  for (float& value : values) value /= total;
  return values;
}

// Unwraps the tuning, so that a degree keeps its name as it drifts, and returns its mean. A label
// must still name the pitch that was sung, so the drift is followed only so far from that mean.
float unwrap(std::vector<LocalScale>& scales, const std::vector<SungNote>& notes,
             const Harmony& harmony) {
  Statistics all;
  for (int i = 0; i < count_of(notes); ++i) {
    float& cents = scales[i].tuning_cents;
    if (i > 0) cents = scales[i - 1].tuning_cents + off_grid(cents - scales[i - 1].tuning_cents);
    // The scale's tuning lies on steps of 10 cents; the notes that are near it make it exact.
    const float miss = off_grid(notes[i].cents - cents);
    const float sigma = intonation_cents(notes[i]);
    all.add(cents + (std::abs(miss) < 20 ? miss : 0), 1 / (sigma * sigma));
  }
  const float mean = off_grid(all.mean());
  for (int i = 0; i < count_of(notes); ++i) {
    const float drift = scales[i].tuning_cents - all.mean();
    const float furthest = harmony.accompanied(notes[i].span.begin) ? 50 : 100;
    scales[i].tuning_cents = mean + (std::abs(drift) <= furthest ? drift : off_grid(drift));
  }
  return mean;
}

struct Candidate {
  int nearest;  // semitones from A4
  Choices odds;
};

Candidate candidate(const SungNote& note, const LocalScale& scale,
                    const std::optional<PitchClasses>& guitar) {
  const float cents = note.cents - scale.tuning_cents;
  Candidate found{round_to_int(cents / 100), scale.expects};
  for (int i = 0; i < 3; ++i) {
    const int semitone = found.nearest + i - 1;
    found.odds[i] *= bell(cents - 100 * static_cast<float>(semitone), intonation_cents(note));
    // Clamped, so that the guitar's commonest note does not draw its neighbours to itself.
    if (guitar) found.odds[i] *= std::clamp((*guitar)[wrapped(semitone, 12)], 0.025F, 0.1F);
  }
  return found;
}

// How well a step of `semitones` fits two neighbours. In a melisma both err alike, and a sung
// semitone is narrow.
float step_fit(const SungNote& from, const SungNote& to, int semitones) {
  if (to_seconds(to.span.begin - from.span.end) >= kBreathS) return 1;
  const int expected_cents = semitones * (std::abs(semitones) == 1 ? 85 : 100);
  return 0.05F + bell(to.cents - from.cents - static_cast<float>(expected_cents), 42);
}

// Each note's probabilities given all the others, by the forward-backward algorithm.
std::vector<Choices> weigh_steps(const std::vector<SungNote>& notes,
                                 const std::vector<Candidate>& candidates) {
  const auto message = [&](const Choices& known, int from, int to) {
    const int first = std::min(from, to);
    Choices sum{};
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        const int step = (candidates[to].nearest + j - candidates[from].nearest - i) * (to - from);
        sum[j] +=
            known[i] * candidates[from].odds[i] * step_fit(notes[first], notes[first + 1], step);
      }
    }
    return normalised(sum);
  };
  std::vector<Choices> found(notes.size(), {1, 1, 1});
  for (int i = 1; i < count_of(notes); ++i) found[i] = message(found[i - 1], i - 1, i);
  Choices after = {1, 1, 1};
  for (int i = count_of(notes) - 1; i >= 0; --i) {
    for (int j = 0; j < 3; ++j) found[i][j] *= after[j] * candidates[i].odds[j];
    found[i] = normalised(found[i]);
    if (i > 0) after = message(after, i, i - 1);
  }
  return found;
}

}  // namespace

Labelled label_with_drift(const std::vector<SungNote>& notes, const Harmony& harmony,
                          const ScaleSettings& settings, const Workers& workers) {
  std::vector<LocalScale> scales = follow_scale(notes, harmony, settings, workers);
  Labelled result;
  result.tuning_hz =
      settings.tuning_hz > 0 ? settings.tuning_hz : to_hz(unwrap(scales, notes, harmony));

  std::vector<Candidate> candidates;
  for (int i = 0; i < count_of(notes); ++i) {
    workers.checkpoint();
    candidates.push_back(candidate(
        notes[i], scales[i],
        settings.use_modes ? harmony.around(notes[i].span.begin, result.tuning_hz) : std::nullopt));
  }
  const std::vector<Choices> choices = weigh_steps(notes, candidates);
  for (int i = 0; i < count_of(notes); ++i) {
    const auto best = static_cast<int>(std::max_element(choices[i].begin(), choices[i].end()) -
                                       choices[i].begin());
    Note note;
    note.onset = to_seconds(notes[i].span.begin);
    note.duration = to_seconds(notes[i].span.size());
    note.midi = std::clamp(kMidiA4 + candidates[i].nearest + best - 1, 0, 127);
    note.hz = to_hz(notes[i].cents);
    note.confidence = notes[i].confidence * choices[i][best];
    result.notes.push_back(note);
  }
  return result;
}

}  // namespace jondo
