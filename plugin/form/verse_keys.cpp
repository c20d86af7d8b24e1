#include "form/verse_keys.h"

#include <algorithm>
#include <cmath>

#include "music/curve.h"

namespace jondo {
namespace {

constexpr double kLongestS = 1;         // a note that is held for longer says no more
constexpr double kLeastS = 3;           // of singing; less says nothing of the tuning
constexpr double kOwnTuningCents = 12;  // verses of one piece differ by less

// The labels follow the tuning from piece to piece, so the notes' distance from them shows it.
float tuning_of(const std::vector<Note>& notes, float tuning_hz) {
  double cents = 0;
  double seconds = 0;
  for (const Note& note : notes) {
    const double off = to_cents(note.hz, tuning_hz) - 100.0 * (note.midi - kMidiA4);
    if (std::abs(off) > 150) continue;  // a person's label for another pitch
    cents += std::min(note.duration, kLongestS) * off;
    seconds += std::min(note.duration, kLongestS);
  }
  if (seconds < kLeastS || std::abs(cents) < kOwnTuningCents * seconds) return tuning_hz;
  return to_hz(static_cast<float>(cents / seconds), tuning_hz);
}

}  // namespace

std::vector<VerseKey> find_verse_keys(const std::vector<Note>& notes, const TextLayer& verses,
                                      const std::array<float, 12>& pitch_classes, const Key& given,
                                      float tuning_hz) {
  const auto first_from = [&](double time) {
    return std::partition_point(notes.begin(), notes.end(),
                                [&](const Note& note) { return note.onset < time; });
  };
  std::vector<VerseKey> keys;
  for (const TimedText& verse : verses) {
    const std::vector<Note> own(first_from(verse.start - 1e-5),
                                first_from(std::max(verse.start, verse.end)));
    keys.push_back({find_key(own, pitch_classes, given), tuning_of(own, tuning_hz)});
  }
  return keys;
}

}  // namespace jondo
