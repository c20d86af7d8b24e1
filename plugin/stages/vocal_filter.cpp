#include "stages/vocal_filter.h"

#include <algorithm>

#include "dsp/smoothing.h"
#include "dsp/statistics.h"
#include "stages/plucks.h"
#include "stages/timbre_model.h"

namespace jondo {

std::vector<float> vocal_share(const Curve& melody, const std::vector<BarkVector>& bands,
                               const std::vector<float>& level, const VocalFilterSettings& settings,
                               const Workers& workers) {
  std::vector<bool> seeds(melody.size());
  Statistics melody_level;
  for (int frame = 0; frame < count_of(melody); ++frame) {
    seeds[frame] = melody[frame] > 0;
    if (seeds[frame]) melody_level.add(level[frame]);
  }
  // A long falseta would otherwise teach the model that the guitar is the voice.
  for (const Span pluck : plucked_spans(melody, level)) {
    std::fill_n(seeds.begin() + pluck.begin, pluck.size(), false);
  }
  std::vector<float> vocal = vocal_log_ratio(bands, seeds, workers);
  for (int frame = 0; frame < count_of(melody); ++frame) {
    const bool rest =
        melody[frame] == 0 && level[frame] <= settings.rest_level * melody_level.mean();
    vocal[frame] = rest ? 0.5F : static_cast<float>(vocal[frame] >= 0);
  }
  return moving_mean(vocal, to_frames(settings.smoothing_s / 2));
}

Curve keep_vocal_contours(Curve melody, const std::vector<float>& share,
                          const VocalFilterSettings& settings) {
  for (const Span span : voiced_spans(melody)) {
    const float most = *std::max_element(share.begin() + span.begin, share.begin() + span.end);
    if (most <= settings.majority) std::fill_n(melody.begin() + span.begin, span.size(), 0.0F);
  }
  return melody;
}

}  // namespace jondo
