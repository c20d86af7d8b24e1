// Curve selection: removes octave duplicates and outliers, and takes the strongest that remains.
//
// In: the voiced contours.
// Out: the melody in Hz for each frame, 0 where there is none.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "music/curve.h"
#include "paper/melodia/contours.h"

namespace jondo {

struct SelectionSettings {
  double trend_s = 5;  // the span of the melody's moving mean pitch
  float octave_tolerance_cents = 50;
  float max_distance_cents = 1200;  // from that mean
  float decisive_ratio = 2;  // of total salience, from which the stronger of two octaves stays
  int passes = 3;
};

// `contours` are in order of their beginnings.
Curve select_melody(const std::vector<Contour>& contours, int frames,
                    const SelectionSettings& settings, const Workers& workers);

}  // namespace jondo
