#include "learned/tracker/guitar_veto.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "dsp/smoothing.h"
#include "stages/vocal_filter.h"

namespace jondo {
namespace {

constexpr int kFar = std::numeric_limits<int>::max() / 2;
constexpr float kQuiet = 0.1F;  // -20 dB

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
    // Fast repeated notes are shorter than that, and only half of each need be sure.
    const bool amid = around[span.begin] >= settings.amid_logit;
    const int needed = to_frames(settings.sure_s);
    sure.push_back(frames >= (amid ? std::clamp(span.size() / 2, needed / 2 - 1, needed) : needed));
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
  std::vector<float> around;
  const int end = std::min(contour.end + kFrameRate, count_of(level));
  for (int frame = std::max(contour.begin - kFrameRate, 0); frame < end; ++frame) {
    if (melody[frame] <= 0) around.push_back(level[frame]);
  }
  const float own = quantile({level.begin() + contour.begin, level.begin() + contour.end}, 0.5);
  return quantile(around, 0.75) <= kQuiet * own;
}

// A contour, cut where it leaps as no voice does from one frame to the next.
std::vector<Span> smooth_pieces(const Curve& pitch, Span contour) {
  constexpr float kLeapCents = 300;
  std::vector<Span> pieces = {contour};
  for (int frame = contour.begin + 1; frame < contour.end; ++frame) {
    if (std::abs(to_cents(pitch[frame], pitch[frame - 1])) <= kLeapCents) continue;
    pieces.back().end = frame;
    pieces.push_back({frame, contour.end});
  }
  return pieces;
}

// In a breath the network may catch a string, most often a bass. So what it is unsure of must lie
// near the pitches that are clearly sung around it.
bool is_stray(Span piece, const Curve& pitch, const std::vector<float>& logits,
              const VetoSettings& settings) {
  constexpr float kClearLogit = 4;
  constexpr int kFewestFrames = 20;  // that show a register
  if (piece.size() > to_frames(settings.longest_stray_s)) return false;
  const float sum = std::accumulate(logits.begin() + piece.begin, logits.begin() + piece.end, 0.0F);
  if (sum >= settings.likely_logit * static_cast<float>(piece.size())) return false;
  std::vector<float> sung;
  const int reach = to_frames(settings.same_verse_s);
  const int end = std::min(piece.end + reach, count_of(pitch));
  for (int frame = std::max(piece.begin - reach, 0); frame < end; ++frame) {
    if (pitch[frame] > 0 && logits[frame] >= kClearLogit) sung.push_back(pitch[frame]);
  }
  if (count_of(sung) < kFewestFrames) return false;
  const float hz = quantile({pitch.begin() + piece.begin, pitch.begin() + piece.end}, 0.5);
  const float nearest = std::clamp(hz, quantile(sung, 0.05), quantile(sung, 0.95));
  return std::abs(to_cents(hz, nearest)) > settings.stray_cents;
}

Curve without_strays(const Curve& pitch, const std::vector<float>& logits,
                     const std::vector<float>& level, const VetoSettings& settings,
                     const Workers& workers) {
  Curve kept = pitch;
  for (const Span contour : voiced_spans(pitch)) {
    if (stands_alone(contour, pitch, level)) continue;
    for (const Span piece : smooth_pieces(pitch, contour)) {
      workers.checkpoint();
      if (is_stray(piece, pitch, logits, settings)) {
        std::fill_n(kept.begin() + piece.begin, piece.size(), 0.0F);
      }
    }
  }
  return kept;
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
  return without_strays(pitch, logits, level, settings, workers);
}

}  // namespace jondo
