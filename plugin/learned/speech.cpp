#include "learned/speech.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace jondo {
namespace {

// Nats for calling a contour spoken; negative where it more likely is.
float speech_cost(const std::vector<float>& logits, Span contour) {
  constexpr float kSurestLogit = 5;
  constexpr float kLeastLogit = 1.6F;  // to lose singing is worse than to keep speech
  constexpr float kFramesPerSyllable = 15;
  float cost = 0;
  for (int frame = contour.begin; frame < contour.end; ++frame) {
    cost += kLeastLogit - std::clamp(logits[frame], -kSurestLogit, kSurestLogit);
  }
  return cost / kFramesPerSyllable;
}

// Nats for changing between speech and singing across a rest. No one does so in mid-breath.
float change_cost(int rest_frames) {
  constexpr float kAtLeast = 3;
  constexpr float kInOneBreath = 8;
  constexpr float kBreathFrames = 40;
  return kAtLeast + kInOneBreath * std::exp(-static_cast<float>(rest_frames) / kBreathFrames);
}

}  // namespace

// Viterbi's algorithm over the contours. With two states, it needs only their difference in cost.
Curve without_speech(const Performance& performance, const SequenceNetwork& network,
                     const Workers& workers) {
  const auto source = [&](int first, int count, float* rows) {
    decoder_inputs(performance, first, count, rows);
  };
  const std::vector<float> logits = network.run(count_of(performance.pitch), source, workers);
  const std::vector<Span> contours = voiced_spans(performance.pitch);
  const auto change_after = [&](int i) {
    return i + 1 < count_of(contours) ? change_cost(contours[i + 1].begin - contours[i].end) : 0;
  };

  std::vector<float> dearer(contours.size());  // by how much speech is, up to each contour
  float carried = 0;
  for (int i = 0; i < count_of(contours); ++i) {
    dearer[i] = carried + speech_cost(logits, contours[i]);
    carried = std::clamp(dearer[i], -change_after(i), change_after(i));
  }
  Curve pitch = performance.pitch;
  bool spoken = false;
  for (int i = count_of(contours) - 1; i >= 0; --i) {
    if (std::abs(dearer[i]) > change_after(i)) spoken = dearer[i] < 0;
    if (spoken) std::fill_n(pitch.begin() + contours[i].begin, contours[i].size(), 0.0F);
  }
  return pitch;
}

}  // namespace jondo
