// Sharps or flats, as the key asks.
#pragma once

#include <string>

#include "music/key.h"

namespace jondo {

// The number of sharps, or less the number of flats: from -6 to 5. 0 where the tonic is unsure.
int key_signature(const Key& key);

// "Bb3" in D Phrygian, "A#3" in F sharp Phrygian: a letter, at most one of '#' and 'b', and the
// letter's octave, so that MIDI 60 may be "B#3". With no tonic the black keys are C#, Eb, F#, G#
// and Bb.
std::string spelled(int midi, const Key& key);

// The same with no octave: "Bb".
std::string spelled_class(int pitch_class, const Key& key);

}  // namespace jondo
