// Voicing: which contours are salient and harmonic enough to be melody.
//
// In: all the contours of a track.
// Out: those that pass, in the same order.
#pragma once

#include <vector>

#include "paper/melodia/contours.h"

namespace jondo {

struct VoicingSettings {
  float tolerance = 0.2F;  // standard deviations under the contours' mean salience
  // A contour whose pitch moves this much is taken for a voice, and needs half the salience.
  float sung_deviation_cents = 30;
  // The mean counts as no more than this share of the strongest contours' salience: where all
  // are alike, all are melody.
  float max_share = 0.6F;
};

std::vector<Contour> voiced_contours(std::vector<Contour> contours,
                                     const VoicingSettings& settings);

}  // namespace jondo
