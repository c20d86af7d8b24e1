// Labels that follow a drifting tuning: a singer with no guitar may rise or sink by a semitone
// over a few verses, while the intervals hold.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "notes/decoder/decode.h"
#include "notes/harmony.h"
#include "notes/note.h"

namespace jondo {

struct DriftSettings {
  float tuning_hz = 0;  // where given, it is fixed and nothing drifts
  bool global_pitch_classes = true;
  float intonation_cents = 22;  // sigma of a note around its degree
  float drift_cents = 5;        // sigma of the drift over one second, with no guitar
  float accompanied_drift_cents = 1.5F;
};

struct Labelled {
  std::vector<Note> notes;  // all but their expression
  float tuning_hz = kConcertA4Hz;
};

Labelled label_with_drift(const std::vector<SungNote>& notes, const Harmony& harmony,
                          const DriftSettings& settings, const Workers& workers);

}  // namespace jondo
