// Words into sung syllables. Where one word ends in a vowel and the next starts with one, they
// share a syllable (synalepha), whose text has a space: "cuan", "do en", "ton", "ces".
#pragma once

#include <vector>

#include "lyrics/pronunciation.h"
#include "music/form.h"

namespace jondo {

struct SungWord {
  TimedText time;
  std::vector<Sound> sounds;
  std::vector<double> syllable_starts;  // s; the first is the word's own
};

// The words must be of one line. A breath between two of them, or a long note, keeps them apart.
TextLayer syllables_of(const std::vector<SungWord>& line);

// For words that a person placed, with no sound to go by: each syllable takes a note while there
// are enough. `onsets` are in seconds, in order.
TextLayer spread_syllables(const TextLayer& line, const std::vector<double>& onsets);

}  // namespace jondo
