// The layers above the notes. They lie in time, so writing the notes again leaves them alone.
#pragma once

#include <string>
#include <vector>

namespace jondo {

// A verse, a line, a word or a syllable.
struct TimedText {
  double start = 0;  // s
  double end = 0;    // s
  std::string text;  // UTF-8
};

// In order of time, and none overlaps another.
using TextLayer = std::vector<TimedText>;

struct Form {
  TextLayer verses;
  TextLayer lines;
  TextLayer words;  // only where lyrics were given, as are the syllables
  TextLayer syllables;
};

}  // namespace jondo
