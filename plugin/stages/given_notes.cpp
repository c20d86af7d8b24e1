#include "stages/given_notes.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "music/sung_pitch.h"
#include "music/tuning.h"

namespace jondo {
namespace {

constexpr double kDayS = 24 * 3600;
constexpr double kSameTimeS = 0.004;  // under half a frame; note files round their times
constexpr float kFurthestTuningCents = 75;

// The method's note over the same stretch, or -1.
int same_stretch(const std::vector<Note>& found, const Note& note) {
  const auto first = std::partition_point(found.begin(), found.end(), [&](const Note& other) {
    return other.onset < note.onset - kSameTimeS;
  });
  const bool same = first != found.end() && first->onset < note.onset + kSameTimeS &&
                    std::abs(first->duration - note.duration) < 2 * kSameTimeS;
  return same ? static_cast<int>(first - found.begin()) : -1;
}

// A recording near a quarter tone off has two readings, a semitone apart. The labels say which.
void read_tuning_as_labelled(const std::vector<Note>& notes, Transcription& result) {
  std::vector<float> misses;
  for (const Note& note : notes) {
    if (note.hz <= 0) continue;
    misses.push_back(to_cents(note.hz, result.tuning_hz) / 100 -
                     static_cast<float>(note.midi - kMidiA4));
  }
  const int semitones = round_to_int(quantile(misses, 0.5));
  const float cents = to_cents(result.tuning_hz) + 100 * static_cast<float>(semitones);
  if (semitones == 0 || std::abs(cents) > kFurthestTuningCents) return;
  result.tuning_hz = to_hz(cents);
  auto& classes = result.pitch_classes;
  std::rotate(classes.begin(), classes.begin() + wrapped(semitones, 12), classes.end());
}

const char* cue_after(const Note* before, const Note& note) {
  if (before == nullptr || note.onset - before->onset - before->duration >= kBreathS) {
    return "phrase";
  }
  return before->midi == note.midi ? "repeat" : "step";
}

}  // namespace

std::vector<Note> as_written(const std::vector<GivenNote>& given) {
  std::vector<Note> notes;
  notes.reserve(given.size());
  for (const auto& [onset, duration, midi] : given) {
    const bool timed = onset >= 0 && duration >= 0 && onset + duration <= kDayS;  // not NaN
    const bool named = midi > -0.5 && midi < 127.5;
    if (!timed) throw std::invalid_argument("a note's times must be from 0 to 24 hours");
    if (!named) throw std::invalid_argument("a note's MIDI number must be from 0 to 127");
    notes.push_back({onset, duration, round_to_int(midi)});
  }
  return notes;
}

void take_given_notes(const std::vector<GivenNote>& given, bool keep_tuning,
                      Transcription& result) {
  std::vector<Note> notes = as_written(given);
  std::vector<Onset> onsets;
  std::vector<Span> sung;
  for (Note& note : notes) {
    const Span span = frames_of(note, count_of(result.pitch));
    if (!cents_in(result.pitch, span).empty()) {
      sung.push_back(span);
      note.hz = to_hz(sung_cents(result.pitch, span));
    }
    const int twin = same_stretch(result.notes, note);
    note.edited = twin < 0 || result.notes[twin].midi != note.midi;
    if (note.edited) {
      note.confidence = 1;
      onsets.push_back({note.onset, cue_after(onsets.empty() ? nullptr : &note - 1, note)});
    } else {
      note.hz = result.notes[twin].hz;
      note.confidence = result.notes[twin].confidence;
      onsets.push_back({note.onset, result.onsets[twin].cue});
    }
  }
  if (!keep_tuning) {
    if (result.notes.empty()) result.tuning_hz = estimate_tuning(result.pitch, sung);
    read_tuning_as_labelled(notes, result);
  }
  for (int i = 0; i < count_of(notes); ++i) {
    const auto written_cents = static_cast<float>(100 * (given[i].midi - kMidiA4));
    if (notes[i].hz <= 0) notes[i].hz = to_hz(written_cents, result.tuning_hz);
  }
  result.notes = std::move(notes);
  result.onsets = std::move(onsets);
}

}  // namespace jondo
