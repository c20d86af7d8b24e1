#include "learned/decoder/confidence.h"

#include <algorithm>
#include <cmath>

#include "dsp/statistics.h"

namespace jondo {
namespace {

constexpr int kEdgeFrames = 6;  // an onset this near to a note's edge is that edge
constexpr int kAroundFrames = 3 * kFrameRate;

float log_of(float probability) { return std::log(std::clamp(probability, 0.05F, 1.0F)); }

template <typename Visit>
void for_onsets_in(const std::vector<PossibleOnset>& onsets, Span span, Visit visit) {
  auto at = std::partition_point(onsets.begin(), onsets.end(),
                                 [&](PossibleOnset onset) { return onset.frame < span.begin; });
  for (; at != onsets.end() && at->frame < span.end; ++at) visit(at->probability);
}

float chance_of_no_onset(const std::vector<PossibleOnset>& onsets, int first, int last) {
  float none = 1;
  for_onsets_in(onsets, {first, last + 1}, [&](float probability) { none *= 1 - probability; });
  return none;
}

bool joins_next(const std::vector<Span>& spans, int index) {
  return index + 1 < count_of(spans) && spans[index + 1].begin - spans[index].end <= kEdgeFrames;
}

// A note is right if its edges are about right. So an ornament at the end of a long note, or a
// doubt about one, says nothing against it.
void sign_edges(const std::vector<Span>& spans, int index, const std::vector<PossibleOnset>& onsets,
                Signs& signs) {
  constexpr int kLatestStart = 15;  // frames
  constexpr float kHeldFrames = 60;
  const Span span = spans[index];
  const int end_slack = std::max(kEdgeFrames, span.size() / 4);
  const int start_slack = std::min(end_slack, kLatestStart);

  float starts = 1 - chance_of_no_onset(onsets, span.begin - start_slack, span.begin + start_slack);
  // After a rest a note has surely started, even if the instant is in doubt.
  if (index == 0 || !joins_next(spans, index - 1)) starts = (1 + starts) / 2;
  int last = index;
  while (joins_next(spans, last) && spans[last].end <= span.end + end_slack) ++last;
  const bool rests_soon = spans[last].end <= span.end + end_slack;
  const float ends =
      rests_soon ? 1 : 1 - chance_of_no_onset(onsets, span.end - end_slack, span.end + end_slack);
  const float whole =
      chance_of_no_onset(onsets, span.begin + start_slack + 1, span.end - end_slack - 1);

  // Each cycle of a vibrato adds a small doubt, and they are not independent.
  const float weight = std::sqrt(std::min(kHeldFrames / static_cast<float>(span.size()), 1.0F));
  signs[kStarts] = weight * log_of(starts);
  signs[kEnds] = weight * log_of(ends);
  signs[kIsWhole] = weight * log_of(whole);
}

}  // namespace

std::vector<Signs> signs_of(const std::vector<Span>& spans, const NoteEvidence& evidence,
                            const std::vector<PossibleOnset>& onsets) {
  std::vector<Signs> all(spans.size());
  for (int i = 0; i < count_of(spans); ++i) {
    const Span span = spans[i];
    Statistics sounding;
    Statistics trust;
    for (int frame = span.begin; frame < span.end; ++frame) {
      sounding.add(evidence.sounding[frame]);
      trust.add(evidence.trust[frame]);
    }
    float wrong = 0;
    float expected = 1;
    for_onsets_in(onsets, {span.begin - kAroundFrames, span.end + kAroundFrames},
                  [&](float probability) {
                    wrong += std::min(probability, 1 - probability);
                    expected += probability;
                  });

    Signs& signs = all[i];
    sign_edges(spans, i, onsets, signs);
    signs[kSounds] = log_of(sounding.mean());
    signs[kLogSeconds] = log_of(static_cast<float>(to_seconds(span.size())));
    signs[kLogTrust] = std::log(trust.mean());
    signs[kBeforeRest] = joins_next(spans, i) ? 0 : 1;
    signs[kDoubtAround] = wrong / expected;
    signs[kAlways] = 1;
  }
  return all;
}

float confidence(const Signs& signs, const Signs& weights) {
  // In doubles, which no finite weights can overflow.
  double logit = 0;
  for (int i = 0; i < kSigns; ++i) logit += static_cast<double>(signs[i]) * weights[i];
  return sigmoid(static_cast<float>(std::clamp(logit, -20.0, 20.0)));
}

}  // namespace jondo
