#include "learned/decoder/ornaments.h"

#include <cmath>

namespace jondo {

std::vector<SungNote> absorb_ornaments(const std::vector<SungNote>& notes, int shortest) {
  constexpr int kJoinedFrames = 3;
  constexpr float kSameCents = 50;
  std::vector<SungNote> bare;
  int main_frames = 0;  // of the note that gives the last bare note its pitch
  bool decorated = false;
  for (const SungNote& note : notes) {
    const bool joined = !bare.empty() && note.span.begin - bare.back().span.end <= kJoinedFrames;
    const bool ornament = note.span.size() < shortest;
    const bool returns =
        joined && decorated && std::abs(note.cents - bare.back().cents) < kSameCents;
    // A long run of short notes is a melody of its own, so it is thinned and not erased.
    const bool strays = joined && std::abs(note.cents - bare.back().cents) > 250;
    const bool unfinished = joined && bare.back().span.size() < shortest;
    if (joined && (returns || unfinished || (ornament && !strays))) {
      if (note.span.size() > main_frames) {
        main_frames = note.span.size();
        bare.back().cents = note.cents;
        bare.back().signs = note.signs;
      }
      bare.back().span.end = note.span.end;
      decorated = ornament;
    } else {
      bare.push_back(note);
      main_frames = note.span.size();
      decorated = false;
    }
  }
  return bare;
}

}  // namespace jondo
