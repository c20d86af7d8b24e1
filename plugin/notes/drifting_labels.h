// Labels from each note's pitch, the scale around it, the steps to its neighbours and, where there
// is a guitar, its harmony.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "notes/decoder/decode.h"
#include "notes/harmony.h"
#include "notes/note.h"
#include "notes/scale_tracking.h"

namespace jondo {

struct Labelled {
  std::vector<Note> notes;  // all but their expression
  float tuning_hz = kConcertA4Hz;
};

Labelled label_with_drift(const std::vector<SungNote>& notes, const Harmony& harmony,
                          const ScaleSettings& settings, const Workers& workers);

}  // namespace jondo
