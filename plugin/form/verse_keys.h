// Each verse's own key and tuning, which differ from the recording's on a tape of several pieces.
//
// In: the notes in order, with their labels and their pitch as sung; the verses; and what was
// found of the whole recording. Out: a key and the frequency of A4 for each verse.
#pragma once

#include <array>
#include <vector>

#include "music/form.h"
#include "music/key.h"
#include "music/note.h"

namespace jondo {

struct VerseKey {
  Key key;
  float tuning_hz = 0;
};

// `given` is what a person chose, and holds for every verse. The others are as for `find_key`.
std::vector<VerseKey> find_verse_keys(const std::vector<Note>& notes, const TextLayer& verses,
                                      const std::array<float, 12>& pitch_classes, const Key& given,
                                      float tuning_hz);

}  // namespace jondo
