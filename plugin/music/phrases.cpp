#include "music/phrases.h"

#include <algorithm>
#include <cmath>

namespace jondo {
namespace {

constexpr double kSlackS = 1e-5;  // a rest of just one breath counts, however its ends were rounded

struct Sound {
  Phrase time;
  bool has_note = false;
};

double to_microsecond(double seconds) { return std::round(seconds * 1e6) / 1e6; }

}  // namespace

std::vector<Phrase> find_phrases(const Curve& hz, const std::vector<Note>& notes) {
  std::vector<Sound> sounds;
  for (const Span span : voiced_spans(hz)) {
    sounds.push_back({{to_seconds(span.begin), to_seconds(span.end)}, false});
  }
  for (const Note& note : notes) {
    const Phrase time{to_microsecond(note.onset), to_microsecond(note.onset + note.duration)};
    sounds.push_back({time, true});
  }
  std::sort(sounds.begin(), sounds.end(),
            [](const Sound& a, const Sound& b) { return a.time.start < b.time.start; });

  std::vector<Sound> joined;
  for (const Sound& sound : sounds) {
    if (joined.empty() || sound.time.start - joined.back().time.end >= kBreathS - kSlackS) {
      joined.push_back(sound);
    }
    Sound& last = joined.back();
    last.time.end = std::max(last.time.end, sound.time.end);
    last.has_note = last.has_note || sound.has_note;
  }
  std::vector<Phrase> phrases;
  for (const Sound& sound : joined) {
    if (sound.has_note) phrases.push_back(sound.time);
  }
  return phrases;
}

}  // namespace jondo
