// What speaks for a key: a few cues, each a value for every pitch class.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "music/note.h"

namespace jondo {

enum KeyCue : std::uint8_t {
  kScale,          // whether it is sung at all, more than how much
  kHeld,           // long notes
  kCadences,       // the ends of phrases, by the length of the rest that follows
  kCloses,         // the last few notes of each verse
  kFinal,          // the very last of each
  kFloor,          // the bottom of the range
  kSemitoneFalls,  // where they land
  kToneFalls,
  kLeaps,   // both ends of a third or more
  kGuitar,  // the recording's pitch classes
  kKeyCues,
};

using ByPitchClass = std::array<double, 12>;  // from C
using KeyEvidence = std::array<ByPitchClass, kKeyCues>;

// Each cue sums to 0, and shrinks where there are few notes. The arguments are `find_key`'s.
KeyEvidence key_evidence(const std::vector<Note>& notes,
                         const std::array<float, 12>& pitch_classes);

}  // namespace jondo
