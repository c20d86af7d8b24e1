// The paper's vocal filter over the tracker's contours. The network knows guitars in general, and
// the filter learns this one; it overrules only the contours of which the network is unsure.
//
// In: the melody in Hz, with its voicing logits. Out: the singer's pitch curve in Hz.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "music/curve.h"
#include "stages/bark_bands.h"

namespace jondo {

struct VetoSettings {
  // A contour is sure, and kept whatever its timbre, if it holds the first logit for `sure_s`. The
  // second is enough amid other singing: the network mistakes a guitar for moments, not for long.
  float sure_logit = 6;
  float likely_logit = 3;
  double sure_s = 0.1;
  float amid_logit = 2;  // the mean, over `amid_s`, of the logits that are positive
  double amid_s = 3;
  double same_phrase_s = 0.25;   // an unsure contour this near to a sure one is kept with it
  double same_verse_s = 3;       // one further away than this is dropped, if anything else plays
  float stray_cents = 300;       // how far one may lie outside the register of that verse
  double longest_stray_s = 0.6;  // a breath
};

// `logits`, `bands` and `level` have one value for each frame.
Curve veto_guitar(const Curve& melody, const std::vector<float>& logits,
                  const std::vector<BarkVector>& bands, const std::vector<float>& level,
                  const VetoSettings& settings, const Workers& workers);

}  // namespace jondo
