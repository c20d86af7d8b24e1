// Which note of one melody answers to which of another, whatever their key and pace.
#pragma once

#include <array>
#include <vector>

#include "dsp/workers.h"
#include "study/melody.h"
#include "study/note_path.h"

namespace jondo {

struct Pairing {
  double shift = 0;  // semitones from A to B
  // One at least, and both notes rise. B's note may be at another pitch, if it takes A's place.
  std::vector<NotePair> pairs;
};

// The melody with fewer notes is looked for in the other, whichever is A.
Pairing pair_notes(const SungMelody& a, const SungMelody& b, const Workers& workers);

// Times in A and the same places in B, in seconds. Both rise.
std::vector<std::array<double, 2>> anchors_of(const SungMelody& a, const SungMelody& b,
                                              const std::vector<NotePair>& pairs);

}  // namespace jondo
