// Labels from each note's pitch, the scale around it and, where there is a guitar, its harmony.
//
// In: notes, in frames and cents. Out: a MIDI number for each, and the tuning of A4 in Hz.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "learned/decoder/decode.h"
#include "learned/labels/harmony.h"
#include "learned/labels/scale_tracking.h"

namespace jondo {

struct Labels {
  std::vector<int> midi;
  std::vector<float> probabilities;  // of each, against the semitones beside it
  float tuning_hz = kConcertA4Hz;
};

// The scale is followed through `guides`, of which there must be one if there is a note.
Labels label_with_drift(const std::vector<SungNote>& notes, const std::vector<SungNote>& guides,
                        const Harmony& harmony, const ScaleSettings& settings,
                        const Workers& workers);

}  // namespace jondo
