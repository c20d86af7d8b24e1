#include "pitch/tracker/guitar_veto.h"

#include <algorithm>
#include <limits>

#include "dsp/smoothing.h"
#include "pitch/vocal_filter.h"

namespace jondo {
namespace {

constexpr int kFar = std::numeric_limits<int>::max() / 2;

std::vector<bool> sure_contours(const std::vector<Span>& contours, const std::vector<float>& logits,
                                const VetoSettings& settings) {
  std::vector<float> around = logits;
  for (float& logit : around) logit = std::max(logit, 0.0F);
  around = moving_mean(around, to_frames(settings.amid_s / 2));
  std::vector<bool> sure;
  for (const Span span : contours) {
    int frames = 0;
    for (int frame = span.begin; frame < span.end; ++frame) {
      const bool amid = around[frame] >= settings.amid_logit;
      frames += logits[frame] >= (amid ? settings.likely_logit : settings.sure_logit) ? 1 : 0;
    }
    sure.push_back(frames >= to_frames(settings.sure_s));
  }
  return sure;
}

// For each contour, the frames between it and the nearest sure one; 0 for a sure one.
std::vector<int> distances_to_sure(const std::vector<Span>& contours,
                                   const std::vector<bool>& sure) {
  std::vector<int> distances(contours.size());
  int edge = -kFar;
  for (int i = 0; i < count_of(contours); ++i) {
    if (sure[i]) edge = contours[i].end;
    distances[i] = std::max(contours[i].begin - edge, 0);
  }
  edge = kFar;
  for (int i = count_of(contours) - 1; i >= 0; --i) {
    if (sure[i]) edge = contours[i].begin;
    distances[i] = std::min(distances[i], std::max(edge - contours[i].end, 0));
  }
  return distances;
}

// Whether the second around a contour is far quieter than it: then there is no guitar to veto.
bool stands_alone(Span contour, const Curve& melody, const std::vector<float>& level) {
  constexpr float kQuiet = 0.1F;  // -20 dB
  std::vector<float> around;
  const int end = std::min(contour.end + kFrameRate, count_of(level));
  for (int frame = std::max(contour.begin - kFrameRate, 0); frame < end; ++frame) {
    if (melody[frame] <= 0) around.push_back(level[frame]);
  }
  const float own = quantile({level.begin() + contour.begin, level.begin() + contour.end}, 0.5);
  return quantile(around, 0.75) <= kQuiet * own;
}

}  // namespace

Curve veto_guitar(const Curve& melody, const std::vector<float>& logits,
                  const std::vector<BarkVector>& bands, const std::vector<float>& level,
                  const VetoSettings& settings, const Workers& workers) {
  const std::vector<Span> contours = voiced_spans(melody);
  const std::vector<bool> sure = sure_contours(contours, logits, settings);
  Curve seeds(melody.size());
  for (int i = 0; i < count_of(contours); ++i) {
    const Span span = contours[i];
    if (sure[i]) std::copy_n(melody.begin() + span.begin, span.size(), seeds.begin() + span.begin);
  }
  const Curve like_voice =
      keep_vocal_contours(melody, vocal_share(seeds, bands, level, {}, workers), {});
  const std::vector<int> distances = distances_to_sure(contours, sure);

  Curve pitch = melody;
  for (int i = 0; i < count_of(contours); ++i) {
    const Span span = contours[i];
    workers.checkpoint();
    if (distances[i] <= to_frames(settings.same_phrase_s)) continue;
    if (distances[i] <= to_frames(settings.same_verse_s) && like_voice[span.begin] > 0) continue;
    if (!stands_alone(span, melody, level))
      std::fill_n(pitch.begin() + span.begin, span.size(), 0.0F);
  }
  return pitch;
}

}  // namespace jondo
