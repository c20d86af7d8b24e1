#include "pipeline/tonics.h"

#include <array>

#include "form/verse_keys.h"
#include "study/sung_tonic.h"

namespace jondo {
namespace {

std::optional<float> tonic_hz(const std::vector<Note>& notes, const TimedText& verse,
                              const VerseKey& own) {
  std::vector<std::array<double, 3>> rows;
  for (const Note& note : notes) {
    const double middle = note.onset + note.duration / 2;
    if (middle < verse.start || middle >= verse.end) continue;
    rows.push_back({note.onset, note.duration, kMidiA4 + to_cents(note.hz) / 100.0});
  }
  if (rows.empty() || !own.key.tonic) return std::nullopt;
  const double midi = sung_tonic(melody_from(rows), *own.key.tonic, own.tuning_hz);
  return to_hz(static_cast<float>(100 * (midi - kMidiA4)));
}

}  // namespace

std::vector<TonicStretch> find_tonics(const Transcription& found) {
  const int frames = count_of(found.pitch);
  TextLayer verses = found.form.verses;
  if (verses.empty()) verses.push_back({0, to_seconds(frames), ""});
  std::vector<VerseKey> keys = {{found.key, found.tuning_hz}};
  if (verses.size() > 1) {
    keys =
        find_verse_keys(found.notes, verses, found.pitch_classes, found.given_key, found.tuning_hz);
  }
  std::vector<TonicStretch> stretches;
  for (int verse = 0; verse < count_of(verses); ++verse) {
    VerseKey& own = keys[verse];
    if (!own.key.tonic) own.key = found.key;
    if (found.is_tuning_given) own.tuning_hz = found.tuning_hz;
    const int begin = verse == 0 ? 0 : stretches.back().frames.end;
    const int end = verse + 1 < count_of(verses) ? to_frames(verses[verse + 1].start) : frames;
    stretches.push_back({{begin, end}, own.key, tonic_hz(found.notes, verses[verse], own)});
  }
  return stretches;
}

}  // namespace jondo
