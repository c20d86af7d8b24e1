// From what the tracker heard to the leading melody, and to who gives it.
//
// In: LearnedFeatures. Out: a curve in Hz and two logits, for each frame (10 ms).
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "learned/listener.h"
#include "learned/model.h"
#include "music/curve.h"

namespace jondo {

struct Melody {
  Curve hz;
  std::vector<float> voicing_logits;  // a voice or a held instrument sounds, and not its echo
  std::vector<float> other_logits;    // it is an instrument or a shout, and not the singer
};

// `lean` is added to the voicing logits before the curve is drawn, but not to those returned.
Melody find_melody(const Tracker& tracker, const LearnedFeatures& features, float lean,
                   const Workers& workers);

}  // namespace jondo
