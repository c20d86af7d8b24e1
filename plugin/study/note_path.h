// Where one melody lies in another, whatever their key and pace.
#pragma once

#include <array>
#include <vector>

#include "dsp/workers.h"
#include "study/melody.h"

namespace jondo {

constexpr double kSameNote = 0.65;  // semitones: nearer than this is a matter of intonation

using NotePair = std::array<int, 2>;  // a note of A and one of B

struct NotePath {
  double shift = 0;             // semitones from A to B
  std::vector<NotePair> steps;  // one at least; a long note takes several, and neither goes back
};

// `a` has no more notes than `b`. The path passes over what one side lacks, but a short melody
// stays in one place in a long one.
NotePath find_path(const SungMelody& a, const SungMelody& b, const Workers& workers);

inline double interval(const SungMelody& a, const SungMelody& b, NotePair pair) {
  return b[pair[1]].pitch - a[pair[0]].pitch;
}

// Among the pairs whose interval is less than `within` semitones from `near`; or else `near`.
double usual_interval(const SungMelody& a, const SungMelody& b, const std::vector<NotePair>& pairs,
                      double near, double within = kSameNote);

// How many times as long a usual note lasts in B. No missing, added or held note can move it.
double pace_of_notes(const SungMelody& a, const SungMelody& b, const std::vector<NotePair>& pairs);

}  // namespace jondo
