// From the decoder's evidence to notes, which have a pitch and no label yet.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "notes/decoder/network.h"
#include "pitch/curve.h"

namespace jondo {

struct SungNote {
  Span span;
  float cents = 0;       // from 440 Hz
  float confidence = 0;  // that it starts and sounds here
  const char* cue = "";  // "phrase" after a rest, "step" to another pitch, or "repeat"
};

struct DecodeSettings {
  float detail = 0.5F;  // 0 to 1
  double min_duration_s = 0.05;
};

// The notes are in order, and each starts on a frame with a pitch.
std::vector<SungNote> decode_notes(const Curve& pitch, const NoteEvidence& evidence,
                                   const DecodeSettings& settings, const Workers& workers);

}  // namespace jondo
