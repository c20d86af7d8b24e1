// From a pitch curve to labelled notes, as one model writes them.
//
// In: the curve in Hz, the model's evidence, and the guitar's harmony. Out: notes in seconds, with
// all but their expression.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "learned/decoder/decode.h"
#include "learned/labels/harmony.h"
#include "learned/model.h"
#include "music/note.h"
#include "stages/options.h"

namespace jondo {

struct WrittenNotes {
  std::vector<Note> notes;
  std::vector<SungNote> sung;  // the same notes, before their labels
  float tuning_hz = kConcertA4Hz;
};

WrittenNotes write_notes(const Curve& pitch, const NoteEvidence& evidence, const Harmony& harmony,
                         const Model& model, const Options& options, const Workers& workers);

}  // namespace jondo
