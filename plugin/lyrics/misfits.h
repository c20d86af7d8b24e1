// Which lines of a text do not fit the recording.
//
// In: the words, and their place at each stride. Out: the misfits, in order of the lines.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "lyrics/alignment.h"
#include "music/form.h"

namespace jondo {

struct Misfit {
  enum class Kind : std::uint8_t {
    kUnsung,   // there is no singing for this line
    kUnlike,   // it does not sound like what is sung there
    kWordless  // singing with no words comes before it; after the last line, `line` is their count
  };
  Kind kind;
  int line;      // from 0
  double start;  // s
};

inline constexpr std::array kMisfitNames = {"unsung", "unlike", "wordless"};

// `sung` says of each stride whether there is a pitch. The first stride is at `start_s`.
std::vector<Misfit> find_misfits(const std::vector<Word>& words, const std::vector<Place>& places,
                                 const Hearing& hearing, const AlignmentCosts& costs,
                                 const std::vector<bool>& sung, double start_s,
                                 const TextLayer& lines, const Workers& workers);

}  // namespace jondo
