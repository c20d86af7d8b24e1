#include "python/results.h"

#include <pybind11/stl.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "python/arrays.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

py::dict note_dict(const Note& note) {
  return py::dict("onset"_a = note.onset, "duration"_a = note.duration, "midi"_a = note.midi,
                  "hz"_a = note.hz, "confidence"_a = note.confidence, "cents"_a = note.cents,
                  "loudness_db"_a = note.loudness_db, "vibrato_rate_hz"_a = note.vibrato_rate_hz,
                  "vibrato_extent_cents"_a = note.vibrato_extent_cents);
}

}  // namespace

std::vector<GivenNote> to_notes(const NoteRows& rows) {
  std::vector<GivenNote> notes;
  notes.reserve(rows.size());
  for (const auto& [onset, duration, midi] : rows) notes.push_back({onset, duration, midi});
  return notes;
}

Key to_key(Tonic tonic, const ModeName& mode) {
  if (tonic && (*tonic < 0 || *tonic > 11)) {
    throw std::invalid_argument("the tonic must be a pitch class from 0 to 11");
  }
  if (!mode) return {tonic, std::nullopt};
  const auto found = std::find(kModeNames.begin(), kModeNames.end(), *mode);
  if (found == kModeNames.end()) throw std::invalid_argument("unknown mode: " + *mode);
  return {tonic, static_cast<Mode>(found - kModeNames.begin())};
}

py::tuple to_tuple(const Key& key) {
  std::optional<std::string_view> mode;
  if (key.mode) mode = kModeNames[static_cast<int>(*key.mode)];
  return py::make_tuple(key.tonic, mode);
}

py::dict to_dict(Transcription result) {
  const py::dict curves;
  for (const NamedCurve& curve : kCurves) {
    curves[curve.name] = to_array(std::move(result.*curve.values));
  }
  py::list notes;
  py::list edited;
  py::list cues;
  py::list phrases;
  for (const Note& note : result.notes) {
    notes.append(note_dict(note));
    edited.append(note.edited);
  }
  for (const Onset& onset : result.onsets) cues.append(onset.cue);
  for (const auto& [start, end] : result.phrases) phrases.append(py::make_tuple(start, end));
  const py::tuple key = to_tuple(result.key);
  return py::dict("curves"_a = curves, "notes"_a = notes, "edited"_a = edited, "cues"_a = cues,
                  "phrases"_a = phrases, "tuning_hz"_a = result.tuning_hz,
                  "pitch_classes"_a = result.pitch_classes, "tonic"_a = key[0], "mode"_a = key[1],
                  "timbre"_a = to_array(std::move(result.timbre)),
                  "stage_seconds"_a = result.stage_seconds,
                  "channel"_a = static_cast<int>(result.channel));
}

}  // namespace jondo
