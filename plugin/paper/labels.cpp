#include "paper/labels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "dsp/smoothing.h"
#include "music/sung_pitch.h"

namespace jondo {
namespace {

constexpr int kMidiNotes = 128;
using ByMidi = std::array<float, kMidiNotes>;

ByMidi local_probability(const std::vector<float>& cents, const LabelSettings& settings) {
  const float tuning_cents = to_cents(settings.tuning_hz);
  ByMidi histogram{};
  for (const float value : gaussian_smooth(cents, settings.smoothing_s * kFrameRate)) {
    const int midi = kMidiA4 + round_to_int((value - tuning_cents) / 100);
    ++histogram[std::clamp(midi, 0, kMidiNotes - 1)];
  }
  constexpr int kReach = 3;  // semitones
  ByMidi probability{};
  for (int bin = 0; bin < kMidiNotes; ++bin) {
    if (histogram[bin] == 0) continue;
    const int last = std::min(bin + kReach, kMidiNotes - 1);
    for (int midi = std::max(bin - kReach, 0); midi <= last; ++midi) {
      const float distance = static_cast<float>(midi - bin) / settings.spread_semitones;
      probability[midi] += histogram[bin] * std::exp(-0.5F * distance * distance);
    }
  }
  return probability;
}

}  // namespace

Note label_note(const Curve& pitch, Span span, const PitchClasses& classes,
                const LabelSettings& settings) {
  ByMidi probability = local_probability(cents_in(pitch, span), settings);
  if (settings.global_pitch_classes) {
    const float least =
        settings.least_class_share * *std::max_element(classes.begin(), classes.end());
    for (int midi = 0; midi < kMidiNotes; ++midi) {
      probability[midi] *= std::max(classes[wrapped(midi - kMidiA4, 12)], least);
    }
  }
  Note note;
  note.onset = to_seconds(span.begin);
  note.duration = to_seconds(span.size());
  note.midi = static_cast<int>(std::max_element(probability.begin(), probability.end()) -
                               probability.begin());
  note.hz = to_hz(sung_cents(pitch, span));
  note.confidence =
      probability[note.midi] / std::accumulate(probability.begin(), probability.end(), 0.0F);
  return note;
}

}  // namespace jondo
