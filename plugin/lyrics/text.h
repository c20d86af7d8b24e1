// Lyrics as a person types them: a line for each sung line, and an empty line between verses.
//
// In: UTF-8 with "\n" for line ends, and words apart at spaces. Out: the words, with their sounds.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lyrics/pronunciation.h"

namespace jondo {

// More than two hours of cante hold. They bound the time and the memory of placing the words.
constexpr int kMaxWords = 10000;
constexpr int kMaxLyricsBytes = 100000;

struct Word {
  std::string text;
  std::vector<Sound> sounds;
  int line = 0;   // from 0, through the whole text
  int verse = 0;  // from 0
};

// Throws std::invalid_argument for a text past the limits, and for one with no Latin letter.
std::vector<Word> read_lyrics(std::string_view text);

}  // namespace jondo
