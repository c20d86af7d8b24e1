// Contour tracking: joins candidates that are continuous in time and pitch.
//
// In: each frame's candidates.
// Out: contours, each with a pitch in cents from 440 Hz for a run of frames.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "music/curve.h"
#include "paper/melodia/salience.h"

namespace jondo {

struct ContourSettings {
  bool keep_faint = false;  // measure a soft phrase against itself, not against the whole track
  // A candidate is strong if it has this share of its frame's highest salience, and lies no more
  // than so many standard deviations under the mean of all that do.
  float frame_share = 0.9F;
  float track_deviations = 0.9F;
  int max_leap_cents = 100;  // from one frame to the next
  double max_weak_s = 0.05;  // the longest bridge of weak candidates
  double min_duration_s = 0.1;
  // An ending under this share of the contour's mean salience is the room ringing on.
  float decay_share = 0.4F;
  double max_decay_s = 0.2;
};

struct Contour {
  int begin = 0;  // frame
  std::vector<Candidate> points;
  float mean_cents = 0;
  float deviation_cents = 0;
  float mean_salience = 0;
  float harmonicity_db = 0;

  [[nodiscard]] int size() const { return count_of(points); }
  [[nodiscard]] int end() const { return begin + size(); }
  [[nodiscard]] const Candidate& at(int frame) const { return points[frame - begin]; }
  [[nodiscard]] float total_salience() const { return mean_salience * static_cast<float>(size()); }
};

// The contours, in order of their beginnings.
std::vector<Contour> track_contours(std::vector<Candidates> frames, const ContourSettings& settings,
                                    const Workers& workers);

}  // namespace jondo
