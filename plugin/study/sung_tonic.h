// The pitch from which a verse is measured.
//
// In: a verse's notes as sung, and its key. Out: a pitch in MIDI, with A4 at 440 Hz.
#pragma once

#include "study/melody.h"

namespace jondo {

// `pitch`, moved by octaves to the foot of the melody.
double tonic_octave(const SungMelody& melody, double pitch);

// The tonic where the singer puts it. The tuning is a mean over all degrees, so a low third would
// pull that down.
double sung_tonic(const SungMelody& melody, int pitch_class, double tuning_hz);

}  // namespace jondo
