// Finds the verses, with no text to go by.
//
// In: the pitch curve in Hz, and the notes in order. Out: the verses, with no names.
#pragma once

#include <vector>

#include "music/curve.h"
#include "music/form.h"
#include "music/note.h"

namespace jondo {

// There is at least one if there is a note. A shout or an "ay" that stands alone is in none.
TextLayer find_verses(const Curve& pitch, const std::vector<Note>& notes);

}  // namespace jondo
