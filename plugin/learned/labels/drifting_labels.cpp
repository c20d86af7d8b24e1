#include "learned/labels/drifting_labels.h"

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

// The last that starts by the middle of `span`, or else the first.
int guide_at(const std::vector<SungNote>& guides, Span span) {
  const auto started = [&](const SungNote& guide) {
    return 2 * guide.span.begin <= span.begin + span.end;
  };
  const auto after = std::partition_point(guides.begin(), guides.end(), started);
  return std::max(static_cast<int>(after - guides.begin()) - 1, 0);
}

struct Candidate {
  int nearest;  // semitones from A4
  Choices odds;
};

Candidate candidate(const SungNote& note, const LocalScale& scale,
                    const std::optional<PitchClasses>& guitar) {
  const float cents = note.cents - scale.tuning_cents;
  Candidate found{round_to_int(cents / 100), {}};
  for (int i = 0; i < 3; ++i) {
    const int semitone = found.nearest + i - 1;
    const float expected = scale.expects(scale.tuning_cents + 100 * static_cast<float>(semitone));
    found.odds[i] = expected * expected;  // squared, the scale's word makes labels steadier
    found.odds[i] *= bell(cents - 100 * static_cast<float>(semitone), intonation_cents(note));
    // Clamped, so that the guitar's commonest note does not draw its neighbours to itself.
    if (guitar) found.odds[i] *= std::clamp((*guitar)[wrapped(semitone, 12)], 0.025F, 0.1F);
  }
  return found;
}

}  // namespace

Labels label_with_drift(const std::vector<SungNote>& notes, const std::vector<SungNote>& guides,
                        const Harmony& harmony, const ScaleSettings& settings,
                        const Workers& workers) {
  std::vector<LocalScale> scales = follow_scale(guides, harmony, settings, workers);
  Labels result;
  result.tuning_hz =
      settings.tuning_hz > 0 ? settings.tuning_hz : to_hz(unwrap(scales, guides, harmony));

  for (int i = 0; i < count_of(notes); ++i) {
    workers.checkpoint();
    const auto [nearest, odds] = candidate(
        notes[i], scales[guide_at(guides, notes[i].span)],
        settings.use_modes ? harmony.around(notes[i].span.begin, result.tuning_hz) : std::nullopt);
    const auto best = static_cast<int>(std::max_element(odds.begin(), odds.end()) - odds.begin());
    result.midi.push_back(std::clamp(kMidiA4 + nearest + best - 1, 0, 127));
    result.probabilities.push_back(normalised(odds)[best]);
  }
  return result;
}

}  // namespace jondo
