// Finds the lines of each verse, with no text to go by.
//
// In: the pitch curve in Hz, the notes in order, and the verses. Out: the lines, with no text.
#pragma once

#include <vector>

#include "music/curve.h"
#include "music/form.h"
#include "music/note.h"

namespace jondo {

// Each lies within a verse, and a verse with a note has at least one.
TextLayer find_lines(const Curve& pitch, const std::vector<Note>& notes, const TextLayer& verses);

}  // namespace jondo
