// What the note decoder sees of each frame. Nothing depends on the key or on the level.
//
// In: the pitch curve in Hz, and the level and the timbre beside it. Out: twelve numbers for each
// frame, mostly between -2 and 2.
//
// Stored models were taught on these numbers, so to change one is to change the models' format.
#pragma once

#include <cstdint>
#include <vector>

#include "learned/tracker/timbre.h"
#include "music/curve.h"

namespace jondo {

// Where no one sings, all but the first are 0.
enum DecoderInput : std::uint8_t {
  kLevel,            // of all the sound, against the singing within 0.64 s
  kVoiceLevel,       // of the voice's harmonics, against their mean within 0.48 s
  kVoiceLevelSlope,  // over 20 ms
  kFastVowelChange,  // over 40 ms
  kSlowVowelChange,  // over 120 ms
  kSung,             // 1
  kGentleSlope,      // of the pitch over 20 ms, on the scale of vibrato
  kSteepSlope,       // the same, on the scale of leaps
  kPitchInCycle,     // the pitch against its mean within 0.08 s
  kPitchInNote,      // within 0.24 s
  kPitchInFigure,    // within 0.64 s
  kLeapInFigure,     // the same, linear up to 6 semitones
  kDecoderInputs,
};

struct Performance {
  const Curve& pitch;
  const std::vector<float>& level;    // RMS, for each frame
  const std::vector<Timbre>& timbre;  // for each stride of the tracker
};

// Writes kDecoderInputs values for each of `count` frames from `first`.
void decoder_inputs(const Performance& performance, int first, int count, float* rows);

}  // namespace jondo
