#include "music/note.h"

#include <algorithm>
#include <array>

namespace jondo {

std::string note_name(int midi) {
  static constexpr std::array kNames = {"C",  "C#", "D",  "D#", "E",  "F",
                                        "F#", "G",  "G#", "A",  "A#", "B"};
  midi = std::max(midi, 0);
  return kNames[midi % 12] + std::to_string(midi / 12 - 1);
}

}  // namespace jondo
