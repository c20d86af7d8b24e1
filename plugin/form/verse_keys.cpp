#include "form/verse_keys.h"

namespace jondo {

std::vector<VerseKey> find_verse_keys(const std::vector<Note>& notes, const TextLayer& verses,
                                      const std::array<float, 12>& pitch_classes, const Key& given,
                                      float tuning_hz) {
  std::vector<VerseKey> keys;
  for (const TimedText& verse : verses) {
    std::vector<Note> own;
    for (const Note& note : notes) {
      if (note.onset >= verse.start && note.onset < verse.end) own.push_back(note);
    }
    keys.push_back({find_key(own, pitch_classes, given), tuning_hz});
  }
  return keys;
}

}  // namespace jondo
