#include "learned/decoder/decode.h"

#include <algorithm>
#include <cmath>

#include "dsp/statistics.h"
#include "learned/decoder/best_path.h"
#include "learned/decoder/onsets.h"
#include "learned/decoder/ornaments.h"
#include "learned/decoder/slides.h"
#include "learned/decoder/tails.h"

namespace jondo {
namespace {

constexpr int kLongestDropout = 6;     // frames of rest that one note may span
constexpr int kLongestConsonant = 16;  // frames with no pitch through which a note may be held
constexpr double kLongestOrnamentS = 0.3;

// The frames that lie in a note.
std::vector<bool> sounding_frames(const Curve& pitch, const NoteEvidence& evidence) {
  constexpr float kLeastProbability = 0.6F;
  std::vector<bool> sounding(pitch.size());
  int unpitched = 0;
  for (int frame = 0; frame < count_of(pitch); ++frame) {
    unpitched = pitch[frame] > 0 ? 0 : unpitched + 1;
    const bool held = frame > 0 && sounding[frame - 1] && unpitched <= kLongestConsonant;
    sounding[frame] = evidence.sounding[frame] >= kLeastProbability && (unpitched == 0 || held);
  }
  return sounding;
}

std::vector<Span> stretches_of(const std::vector<bool>& sounding) {
  return spans_where(count_of(sounding), kLongestDropout,
                     [&](int frame) { return sounding[frame]; });
}

std::vector<PitchVote> pitch_votes(const Curve& pitch, const NoteEvidence& evidence,
                                   const std::vector<bool>& sounding) {
  std::vector<PitchVote> votes(pitch.size());
  for (int frame = 0; frame < count_of(pitch); ++frame) {
    if (!sounding[frame] || pitch[frame] <= 0) continue;
    constexpr float kFurthestCents = 1200;
    const float cents = std::clamp(evidence.correction[frame], -kFurthestCents, kFurthestCents);
    votes[frame] = {to_cents(pitch[frame]) + cents, evidence.trust[frame]};
  }
  return votes;
}

// Nats. Above the middle, `detail` acts through this alone.
float cut_cost(float probability, const DecodeSettings& settings) {
  constexpr float kSurest = 0.98F;
  const float bounded = std::clamp(probability, 1 - kSurest, kSurest);
  const float for_detail = (0.5F - settings.detail) * (settings.detail < 0.5F ? 2.5F : 5.0F);
  return std::log((1 - bounded) / bounded) + settings.note_cost + for_detail;
}

std::vector<Span> note_spans(const std::vector<bool>& sounding, const std::vector<PitchVote>& votes,
                             const std::vector<PossibleOnset>& onsets,
                             const DecodeSettings& settings, const Workers& workers) {
  std::vector<Span> spans;
  auto onset = onsets.begin();
  for (const Span stretch : stretches_of(sounding)) {
    std::vector<Cut> cuts;
    for (; onset != onsets.end() && onset->frame < stretch.end; ++onset) {
      // A note waits for its first frame with a pitch.
      Cut cut{std::max(onset->frame, stretch.begin), cut_cost(onset->probability, settings)};
      while (cut.frame < stretch.end && votes[cut.frame].trust <= 0) ++cut.frame;
      if (cut.frame == stretch.begin || cut.frame == stretch.end) continue;
      if (cuts.empty() || cuts.back().frame != cut.frame) cuts.push_back(cut);
      cuts.back().cost = std::min(cuts.back().cost, cut.cost);
    }
    spans.push_back(stretch);
    for (const int frame : best_cuts(votes, stretch, cuts, workers)) {
      spans.back().end = frame;
      while (!sounding[spans.back().end - 1]) --spans.back().end;
      spans.push_back({frame, stretch.end});
    }
  }
  return spans;
}

// A weighted mean of the votes around their median.
float note_cents(const std::vector<PitchVote>& all, Span span) {
  constexpr float kOutlierCents = 80;
  std::vector<PitchVote> votes(all.begin() + span.begin, all.begin() + span.end);
  std::sort(votes.begin(), votes.end(), [](PitchVote a, PitchVote b) { return a.cents < b.cents; });
  double total = 0;
  for (const PitchVote vote : votes) total += vote.trust;
  auto median = votes.begin();
  for (double below = median->trust; below < total / 2 && median + 1 != votes.end();) {
    below += (++median)->trust;
  }
  Statistics near;
  for (const PitchVote vote : votes) {
    const float distance = (vote.cents - median->cents) / kOutlierCents;
    near.add(vote.cents, vote.trust * std::exp(-distance * distance));
  }
  return near.mean();
}

}  // namespace

std::vector<SungNote> decode_notes(const Curve& pitch, const NoteEvidence& evidence,
                                   const DecodeSettings& settings, const Workers& workers) {
  const std::vector<bool> sounding = sounding_frames(pitch, evidence);
  const std::vector<PitchVote> votes = pitch_votes(pitch, evidence, sounding);
  const std::vector<PossibleOnset> onsets = possible_onsets(evidence.onset);
  std::vector<Span> spans = note_spans(sounding, votes, onsets, settings, workers);
  const int shortest = static_cast<int>(std::ceil(settings.min_duration_s * kFrameRate - 1e-3));
  const auto too_short = [&](Span span) { return span.size() < shortest; };
  spans.erase(std::remove_if(spans.begin(), spans.end(), too_short), spans.end());

  const std::vector<Signs> signs = signs_of(spans, evidence, onsets);
  std::vector<SungNote> notes;
  for (int i = 0; i < count_of(spans); ++i) {
    workers.checkpoint();
    notes.push_back({spans[i], note_cents(votes, spans[i]), signs[i]});
  }
  notes = without_tails(absorb_slides(notes, pitch), pitch, settings.confidence_weights);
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
