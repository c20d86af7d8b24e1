// From the decoder's evidence to notes, which have a pitch and no label yet.
//
// In: the pitch curve in Hz, and NoteEvidence. Out: notes, in frames and cents.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "learned/decoder/confidence.h"
#include "learned/decoder/network.h"
#include "music/curve.h"

namespace jondo {

struct SungNote {
  Span span;
  float cents = 0;  // from 440 Hz
  Signs signs{};
  const char* cue = "";  // "phrase" after a rest, "step" to another pitch, or "repeat"
};

struct DecodeSettings {
  float note_cost = 0;  // nats, for each note that follows another with no rest
  Signs confidence_weights{};
  float detail = 0.5F;  // 0 to 1
  double min_duration_s = 0.05;
};

// The notes are in order, and each starts on a frame with a pitch.
std::vector<SungNote> decode_notes(const Curve& pitch, const NoteEvidence& evidence,
                                   const DecodeSettings& settings, const Workers& workers);

}  // namespace jondo
