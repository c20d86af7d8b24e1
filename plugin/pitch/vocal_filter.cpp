#include "pitch/vocal_filter.h"

#include <algorithm>

#include "dsp/smoothing.h"
#include "pitch/timbre_model.h"

namespace jondo {

std::vector<float> vocal_share(const Curve& melody, const std::vector<BarkVector>& bands,
                               const VocalFilterSettings& settings, const Workers& workers) {
  std::vector<bool> seeds(melody.size());
  for (int frame = 0; frame < count_of(melody); ++frame) seeds[frame] = melody[frame] > 0;
  std::vector<float> vocal = vocal_log_ratio(bands, seeds, workers);
  for (float& value : vocal) value = value >= 0 ? 1 : 0;
  return moving_mean(vocal, to_frames(settings.smoothing_s / 2));
}

Curve keep_vocal_contours(Curve melody, const std::vector<float>& share,
                          const VocalFilterSettings& settings) {
  for (const Span span : voiced_spans(melody)) {
    const float most = *std::max_element(share.begin() + span.begin, share.begin() + span.end);
    if (most < settings.majority) std::fill_n(melody.begin() + span.begin, span.size(), 0.0F);
  }
  return melody;
}

}  // namespace jondo
