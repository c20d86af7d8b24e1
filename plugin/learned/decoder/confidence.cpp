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

}  // namespace

std::vector<Signs> signs_of(const std::vector<Span>& spans, const NoteEvidence& evidence,
                            const std::vector<PossibleOnset>& onsets) {
  std::vector<Signs> all(spans.size());
  for (int i = 0; i < count_of(spans); ++i) {
    const Span span = spans[i];
    const bool after_rest = i == 0 || span.begin - spans[i - 1].end > kEdgeFrames;
    const bool before_rest =
        i + 1 == count_of(spans) || spans[i + 1].begin - span.end > kEdgeFrames;
    Statistics sounding;
    Statistics trust;
    for (int frame = span.begin; frame < span.end; ++frame) {
      sounding.add(evidence.sounding[frame]);
      trust.add(evidence.trust[frame]);
    }
    float whole = 1;
    for_onsets_in(onsets, {span.begin + kEdgeFrames, span.end - kEdgeFrames},
                  [&](float probability) { whole *= 1 - probability; });
    float wrong = 0;
    float expected = 1;
    for_onsets_in(onsets, {span.begin - kAroundFrames, span.end + kAroundFrames},
                  [&](float probability) {
                    wrong += std::min(probability, 1 - probability);
                    expected += probability;
                  });

    Signs& signs = all[i];
    const float start = onset_probability(evidence.onset, span.begin);
    // After a rest a note has surely started, even if the instant is in doubt.
    signs[kStarts] = log_of(after_rest ? (1 + start) / 2 : start);
    signs[kEnds] = before_rest ? 0 : log_of(onset_probability(evidence.onset, spans[i + 1].begin));
    signs[kIsWhole] = log_of(whole);
    signs[kSounds] = log_of(sounding.mean());
    signs[kLogSeconds] = log_of(static_cast<float>(to_seconds(span.size())));
    signs[kLogTrust] = std::log(trust.mean());
    signs[kBeforeRest] = before_rest ? 1 : 0;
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
