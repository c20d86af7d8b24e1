// Contour filtering (paper, 2.1.3): removes the melody where the track sounds like its guitar.
//
// In: the melody in Hz; each frame's Bark bands and RMS.
// Out: the singer's curve in Hz, 0 where it was the guitar's.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "music/curve.h"
#include "stages/bark_bands.h"

namespace jondo {

struct VocalFilterSettings {
  double smoothing_s = 1;
  float majority = 0.5F;  // the share of vocal frames that makes a vocal region
  // A rest this far under the melody's level is neither voice nor guitar, and counts half. So a
  // short note between two rests is judged on its own frames.
  float rest_level = 0.1F;
};

// For each frame, the share of the frames around it that sound more like the melody than like
// the rest of the track. Where the two cannot be modelled, all sound counts as melody.
std::vector<float> vocal_share(const Curve& melody, const std::vector<BarkVector>& bands,
                               const std::vector<float>& level, const VocalFilterSettings& settings,
                               const Workers& workers);

// The melody without the contours that lie wholly outside the vocal regions.
Curve keep_vocal_contours(Curve melody, const std::vector<float>& share,
                          const VocalFilterSettings& settings);

}  // namespace jondo
