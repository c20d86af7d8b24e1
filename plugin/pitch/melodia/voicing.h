// Voicing: which contours are salient and harmonic enough to be melody.
#pragma once

#include <vector>

#include "pitch/melodia/contours.h"

namespace jondo {

struct VoicingSettings {
  float tolerance = 0.2F;  // standard deviations under the contours' mean salience
  // A contour whose pitch moves this much is taken for a voice, and needs half the salience.
  float sung_deviation_cents = 30;
  // The mean counts as no more than this share of the strongest contours' salience: where all
  // are alike, all are melody.
  float max_share = 0.6F;
  // Noise stays under the first figure, but for chance: the second over the root of the frames.
  float min_harmonicity_db = 3;
  float chance_harmonicity_db = 20;
};

std::vector<Contour> voiced_contours(std::vector<Contour> contours,
                                     const VoicingSettings& settings);

// For each frame, from 0 to 1: how clearly its strongest candidate stands out as a pitch.
std::vector<float> pitch_clarity(const std::vector<Candidates>& frames);

}  // namespace jondo
