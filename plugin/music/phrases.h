// The one definition of a phrase. web/music/phrases.ts repeats it for pages that have no core.
#pragma once

#include <vector>

#include "music/curve.h"
#include "music/note.h"

namespace jondo {

// In seconds, to the microsecond, since a person's notes need not lie on frames.
struct Phrase {
  double start = 0;
  double end = 0;
};

// The stretches in which the curve or a note sounds, joined across rests that are shorter than a
// breath. Only those that hold a note count. Notes may be in any order, and may outlast the curve.
std::vector<Phrase> find_phrases(const Curve& hz, const std::vector<Note>& notes);

}  // namespace jondo
