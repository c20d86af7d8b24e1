// How a word is sung: its sounds and its syllables, by the rules of Spanish.
//
// In: a word as it was typed. Out: its sounds, in order. A letter that other languages read
// otherwise has a second sound, so their words are read as near as they can be.
#pragma once

#include <string_view>
#include <vector>

#include "lyrics/phones.h"

namespace jondo {

struct Sound {
  Phone usual = kRest;
  Phone other = kRest;  // the same, where the letter has only one sound
  int offset = 0;       // of its first byte in the word
  bool silent = false;  // an h, which only some singers sound
  bool bracketed = false;
  bool glide = false;  // a vowel that shares its syllable with a stronger one
  bool starts_syllable = false;
};

// Empty for a word with no Latin letter. `open_brackets` carries over from word to word.
std::vector<Sound> pronounce(std::string_view word, int& open_brackets);

}  // namespace jondo
