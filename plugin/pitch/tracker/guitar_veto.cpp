#include "pitch/tracker/guitar_veto.h"

#include <algorithm>
#include <limits>

#include "pitch/vocal_filter.h"

namespace jondo {
namespace {

constexpr int kFar = std::numeric_limits<int>::max() / 2;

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
  std::vector<bool> sure(contours.size());
  Curve seeds(melody.size());
  for (int i = 0; i < count_of(contours); ++i) {
    const Span span = contours[i];
    sure[i] = std::count_if(logits.begin() + span.begin, logits.begin() + span.end,
                            [&](float logit) { return logit >= settings.sure_logit; }) >=
              to_frames(settings.sure_s);
    if (sure[i]) std::copy_n(melody.begin() + span.begin, span.size(), seeds.begin() + span.begin);
  }
  const Curve like_voice =
      keep_vocal_contours(melody, vocal_share(seeds, bands, level, {}, workers), {});
  const std::vector<int> distances = distances_to_sure(contours, sure);

  Curve pitch = melody;
  for (int i = 0; i < count_of(contours); ++i) {
    const Span span = contours[i];
    if (distances[i] <= to_frames(settings.same_phrase_s)) continue;
    if (distances[i] <= to_frames(settings.same_verse_s) && like_voice[span.begin] > 0) continue;
    if (!stands_alone(span, melody, level))
      std::fill_n(pitch.begin() + span.begin, span.size(), 0.0F);
  }
  return pitch;
}

}  // namespace jondo
