#include "form/lines.h"

#include <algorithm>

#include "music/phrases.h"

namespace jondo {

TextLayer find_lines(const Curve& pitch, const std::vector<Note>& notes, const TextLayer& verses) {
  TextLayer lines;
  for (const auto& [start, end] : find_phrases(pitch, notes)) {
    for (const TimedText& verse : verses) {
      if (start >= verse.end || end <= verse.start) continue;
      lines.push_back({std::max(start, verse.start), std::min(end, verse.end), ""});
    }
  }
  return lines;
}

}  // namespace jondo
