#include "lyrics/repeats.h"

#include <algorithm>
#include <iterator>

namespace jondo {

std::vector<SungLine> without_repeats(const std::vector<SungLine>& sung, float margin) {
  std::vector<SungLine> kept;
  for (auto begin = sung.begin(), end = begin; begin != sung.end(); begin = end) {
    for (++end; end != sung.end() && end->line > end[-1].line;) ++end;
    // The lines from `cut` on are taken from this run, and the others stay where they are.
    const int fresh = kept.empty() ? 0 : kept.back().line + 1;
    int cut = fresh;
    float most = 0;
    for (auto first = begin; first != end && first->line < fresh; ++first) {
      float gained = 0;
      for (auto it = first; it != end && it->line < fresh; ++it) gained += it->gain - margin;
      for (auto it = kept.rbegin(); it != kept.rend() && it->line >= first->line; ++it) {
        gained -= it->gain;
      }
      // No line may lose its words by it.
      const auto is_again = [&](const SungLine& old) {
        return old.line < first->line ||
               std::any_of(first, end, [&](const SungLine& it) { return it.line == old.line; });
      };
      if (gained <= most || !std::all_of(kept.begin(), kept.end(), is_again)) continue;
      most = gained;
      cut = first->line;
    }
    while (!kept.empty() && kept.back().line >= cut) kept.pop_back();
    std::copy_if(begin, end, std::back_inserter(kept),
                 [&](const SungLine& it) { return it.line >= cut; });
  }
  return kept;
}

}  // namespace jondo
