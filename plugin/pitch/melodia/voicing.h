// Voicing: which contours are salient and harmonic enough to be melody.
#pragma once

#include <vector>

#include "pitch/melodia/contours.h"

namespace jondo {

struct VoicingSettings {
  float tolerance = 0.2F;           // standard deviations under the contours' mean salience
  float sung_deviation_cents = 40;  // a contour that moves this much is taken for a voice
  float min_harmonicity_db = 6;
};

std::vector<Contour> voiced_contours(std::vector<Contour> contours,
                                     const VoicingSettings& settings);

}  // namespace jondo
