// The keys and paces at which one melody may lie in another.
#pragma once

#include <vector>

#include "study/melody.h"

namespace jondo {

struct Guess {
  int first = 0;  // the stretch of B in which to try it, in notes
  int count = 0;
  double pace = 1;             // how many times as long a note lasts in B
  std::vector<double> shifts;  // semitones from A to B
};

// `a` has no more notes than `b`. One guess at least, and all have stretches of one length.
std::vector<Guess> guesses_of(const SungMelody& a, const SungMelody& b);

inline SungMelody stretch_of(const SungMelody& melody, const Guess& guess) {
  return {melody.begin() + guess.first, melody.begin() + guess.first + guess.count};
}

}  // namespace jondo
