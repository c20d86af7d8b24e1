#include "learned/tracker/voicing.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "learned/tracker/log_spectrum.h"
#include "music/curve.h"

namespace jondo {

std::vector<float> frame_logits(const std::vector<float>& stride_logits, int frames) {
  std::vector<float> logits(frames);
  for (int frame = 0; frame < frames; ++frame) {
    const int after = std::min((frame + 1) / kTrackerStride, count_of(stride_logits) - 1);
    logits[frame] = (stride_logits[frame / kTrackerStride] + stride_logits[after]) / 2;
  }
  return logits;
}

float usual_level(const std::vector<float>& level, const std::vector<float>& marks) {
  std::vector<float> marked;
  for (int frame = 0; frame < count_of(marks); ++frame) {
    if (marks[frame] > 0) marked.push_back(level[frame]);
  }
  return quantile(std::move(marked), 0.5);
}

std::vector<bool> sung_frames(const std::vector<float>& logits, const std::vector<float>& level,
                              const SungFrameSettings& settings) {
  const float faintest = usual_level(level, logits) * std::pow(10.0F, -settings.range_db / 20);
  std::vector<float> audible(logits.size());
  for (int frame = 0; frame < count_of(logits); ++frame) {
    audible[frame] = level[frame] > faintest ? logits[frame] : 0;
  }
  std::vector<bool> sung(logits.size());
  for (const Span span : voiced_spans(audible)) {
    const float peak = *std::max_element(audible.begin() + span.begin, audible.begin() + span.end);
    if (peak >= settings.start_logit && span.size() >= settings.shortest_frames) {
      std::fill_n(sung.begin() + span.begin, span.size(), true);
    }
  }
  return sung;
}

}  // namespace jondo
