#include "form/verses.h"

#include "music/phrases.h"

namespace jondo {

TextLayer find_verses(const Curve& pitch, const std::vector<Note>& notes) {
  constexpr double kRestS = 7;
  TextLayer verses;
  for (const auto& [start, end] : find_phrases(pitch, notes)) {
    if (verses.empty() || start - verses.back().end > kRestS) verses.push_back({start, end, ""});
    verses.back().end = end;
  }
  return verses;
}

}  // namespace jondo
