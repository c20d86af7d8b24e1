// From a pitch curve to labelled notes, as one model writes them.
//
// In: a Performance, the model's evidence, and the guitar's harmony. Out: notes in seconds, with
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

// The tuning and the scale are the recording's. So they come from the notes that the default model
// writes in its usual detail, whichever model and options write the notes themselves.
WrittenNotes write_notes(const Performance& performance, const NoteEvidence& evidence,
                         const Harmony& harmony, const Model& model, const Options& options,
                         const Workers& workers);

}  // namespace jondo
