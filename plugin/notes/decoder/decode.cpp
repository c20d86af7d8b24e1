#include "notes/decoder/decode.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/statistics.h"
#include "notes/decoder/ornaments.h"

namespace jondo {
namespace {

constexpr float kUsualThreshold = 0.45F;  // of the onset probability, at the middle detail
constexpr int kPeakReach = 4;             // frames; onsets lie further apart than this
constexpr int kLongestDropout = 6;        // frames with no pitch that one note may span
constexpr int kLongestConsonant = 12;     // frames with no pitch through which a note may be held
constexpr float kSounding = 0.45F;
constexpr double kLongestOrnamentS = 0.3;

float onset_threshold(float detail) {
  const float usual = std::log(kUsualThreshold / (1 - kUsualThreshold));
  return sigmoid(usual + (0.5F - detail) * (detail < 0.5F ? 2.5F : 5.0F));
}

bool is_peak(const std::vector<float>& onset, int frame) {
  const int end = std::min(frame + kPeakReach + 1, count_of(onset));
  const auto first = onset.begin() + std::max(frame - kPeakReach, 0);
  return std::max_element(first, onset.begin() + end) == onset.begin() + frame;
}

// How likely a note starts near `frame`. The network draws a bump for each onset, and a wider,
// lower one where it doubts the instant, so the area counts and not the height.
float onset_strength(const std::vector<float>& onset, int frame) {
  constexpr float kBumpArea = 3.76F;  // frames: a Gaussian of height 1 and sigma 1.5
  const auto first = onset.begin() + std::max(frame - kPeakReach, 0);
  const auto end = onset.begin() + std::min(frame + kPeakReach + 1, count_of(onset));
  return std::min(std::accumulate(first, end, 0.0F) / kBumpArea, 1.0F);
}

// Stretches in which notes sound, cut at the onsets inside them.
std::vector<Span> cut_spans(const Curve& pitch, const NoteEvidence& evidence, float threshold) {
  std::vector<Span> spans;
  int last_pitched = 0;
  bool starts = false;  // an onset is waiting for its first frame with a pitch
  for (int frame = 0; frame < count_of(pitch); ++frame) {
    if (is_peak(evidence.onset, frame) && onset_strength(evidence.onset, frame) >= threshold) {
      starts = true;
    }
    if (evidence.sounding[frame] < kSounding) continue;
    if (pitch[frame] <= 0) {
      const bool held = !spans.empty() && spans.back().end == frame;
      if (held && frame - last_pitched <= kLongestConsonant) ++spans.back().end;
      continue;
    }
    last_pitched = frame;
    const bool rested = spans.empty() || frame - spans.back().end > kLongestDropout;
    if (rested || (starts && frame - spans.back().begin >= kPeakReach)) {
      spans.push_back({frame, frame});
    } else if (starts && frame > spans.back().end) {
      spans.back().begin = frame;  // What came before was too short to be a note.
    }
    spans.back().end = frame + 1;
    starts = false;
  }
  return spans;
}

// A weighted mean of the frames' own estimates, around their median.
float note_cents(const Curve& pitch, const NoteEvidence& evidence, Span span) {
  constexpr float kOutlierCents = 80;
  std::vector<std::pair<float, float>> votes;  // cents and weight
  float total = 0;
  for (int frame = span.begin; frame < span.end; ++frame) {
    if (pitch[frame] <= 0) continue;
    votes.emplace_back(to_cents(pitch[frame]) + evidence.correction[frame], evidence.trust[frame]);
    total += evidence.trust[frame];
  }
  std::sort(votes.begin(), votes.end());
  auto median = votes.begin();
  for (float below = median->second; below < total / 2 && median + 1 != votes.end();) {
    below += (++median)->second;
  }
  Statistics near;
  for (const auto& [cents, weight] : votes) {
    if (std::abs(cents - median->first) < kOutlierCents) near.add(cents, weight);
  }
  return near.mean();
}

float note_confidence(const NoteEvidence& evidence, Span span, bool rested) {
  Statistics sounding;
  for (int frame = span.begin; frame < span.end; ++frame) sounding.add(evidence.sounding[frame]);
  const float start = onset_strength(evidence.onset, span.begin);
  // After a rest a note has surely started, even if the instant is in doubt.
  return sounding.mean() * (rested ? (1 + start) / 2 : start);
}

}  // namespace

std::vector<SungNote> decode_notes(const Curve& pitch, const NoteEvidence& evidence,
                                   const DecodeSettings& settings, const Workers& workers) {
  const int shortest = static_cast<int>(std::ceil(settings.min_duration_s * kFrameRate - 1e-3));
  std::vector<SungNote> notes;
  for (const Span span : cut_spans(pitch, evidence, onset_threshold(settings.detail))) {
    workers.checkpoint();
    if (span.size() < shortest) continue;
    const bool rested = notes.empty() || span.begin - notes.back().span.end > kLongestDropout;
    notes.push_back(
        {span, note_cents(pitch, evidence, span), note_confidence(evidence, span, rested)});
  }
  notes = absorb_ornaments(notes, to_frames(kLongestOrnamentS * (1 - 2 * settings.detail)));

  for (int i = 0; i < count_of(notes); ++i) {
    const bool rested =
        i == 0 || to_seconds(notes[i].span.begin - notes[i - 1].span.end) >= kBreathS;
    const bool moved = !rested && std::abs(notes[i].cents - notes[i - 1].cents) >= 50;
    notes[i].cue = moved ? "step" : "repeat";
    if (rested) notes[i].cue = "phrase";
  }
  return notes;
}

}  // namespace jondo
