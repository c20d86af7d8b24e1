#include "learned/melody.h"

#include "learned/singer_inputs.h"
#include "learned/tracker/path.h"
#include "learned/tracker/voicing.h"

namespace jondo {

Melody find_melody(const Tracker& tracker, const LearnedFeatures& features, float lean,
                   const Workers& workers) {
  std::vector<float> voicing = tracker.network.voicing(features.summaries, workers);
  std::vector<float> other(voicing.size());
  if (tracker.singer) {
    const SingerInputs inputs(features, voicing);
    const auto source = [&](int first, int count, float* rows) {
      inputs.write(first, count, rows);
    };
    const std::vector<float> outputs = tracker.singer->run(count_of(voicing), source, workers);
    for (std::size_t stride = 0; stride < voicing.size(); ++stride) {
      voicing[stride] = outputs[stride * Tracker::kSingerOutputs];
      other[stride] = outputs[stride * Tracker::kSingerOutputs + 1];
    }
  }
  const int frames = count_of(features.level);
  Melody melody{{}, frame_logits(voicing, frames), frame_logits(other, frames)};
  std::vector<float> leaning = melody.voicing_logits;
  for (float& logit : leaning) logit += lean;
  melody.hz = follow_pitch(features.guesses, sung_frames(leaning, features.level, {}), {}, workers);
  return melody;
}

}  // namespace jondo
