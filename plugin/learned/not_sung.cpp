#include "learned/not_sung.h"

#include <algorithm>
#include <cmath>

namespace jondo {
namespace {

struct Caution {
  float least_logit;  // to lose singing is worse than to keep what is not
  float change_nats;  // for a change to or from singing, across a long rest
};
constexpr Caution kOfSpeech = {1.6F, 3};
constexpr Caution kOfOthers = {0.5F, 1};  // a shout comes alone

// Nats for dropping a contour; negative where it more likely is not sung.
float drop_cost(const std::vector<float>& logits, Span contour, Caution caution) {
  constexpr float kSurestLogit = 5;
  constexpr float kFramesPerSyllable = 15;
  float cost = 0;
  for (int frame = contour.begin; frame < contour.end; ++frame) {
    cost += caution.least_logit - std::clamp(logits[frame], -kSurestLogit, kSurestLogit);
  }
  return cost / kFramesPerSyllable;
}

// No one starts or stops singing in mid-breath.
float change_cost(int rest_frames, Caution caution) {
  constexpr float kInOneBreath = 8.0F / 3;  // times as much again
  constexpr float kBreathFrames = 40;
  const float nearness = std::exp(-static_cast<float>(rest_frames) / kBreathFrames);
  return caution.change_nats * (1 + kInOneBreath * nearness);
}

// Viterbi's algorithm over the contours. With two states, it needs only their difference in cost.
Curve without_contours(Curve pitch, const std::vector<Span>& contours,
                       const std::vector<float>& logits, Caution caution) {
  const auto change_after = [&](int i) {
    const bool last = i + 1 == count_of(contours);
    return last ? 0 : change_cost(contours[i + 1].begin - contours[i].end, caution);
  };

  std::vector<float> dearer(contours.size());  // by how much dropping is, up to each contour
  float carried = 0;
  for (int i = 0; i < count_of(contours); ++i) {
    dearer[i] = carried + drop_cost(logits, contours[i], caution);
    carried = std::clamp(dearer[i], -change_after(i), change_after(i));
  }
  bool dropped = false;
  for (int i = count_of(contours) - 1; i >= 0; --i) {
    if (std::abs(dearer[i]) > change_after(i)) dropped = dearer[i] < 0;
    if (dropped) std::fill_n(pitch.begin() + contours[i].begin, contours[i].size(), 0.0F);
  }
  return pitch;
}

}  // namespace

Curve without_speech(const Performance& performance, const SequenceNetwork& network,
                     const Workers& workers) {
  const auto source = [&](int first, int count, float* rows) {
    decoder_inputs(performance, first, count, rows);
  };
  const std::vector<float> logits = network.run(count_of(performance.pitch), source, workers);
  return without_contours(performance.pitch, voiced_spans(performance.pitch), logits, kOfSpeech);
}

Curve without_others(const Curve& pitch, const std::vector<float>& logits) {
  // A shout may start before the singer has ended, and then the two share a contour.
  std::vector<Span> pieces;
  for (const Span contour : voiced_spans(pitch)) {
    pieces.push_back(contour);
    for (int frame = contour.begin + 1; frame < contour.end; ++frame) {
      if ((logits[frame] > 0) == (logits[frame - 1] > 0)) continue;
      pieces.back().end = frame;
      pieces.push_back({frame, contour.end});
    }
  }
  return without_contours(pitch, pieces, logits, kOfOthers);
}

}  // namespace jondo
