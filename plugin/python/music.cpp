#include "python/music.h"

#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "music/key.h"
#include "music/key_evidence.h"
#include "music/phrases.h"
#include "music/spelling.h"
#include "python/arrays.h"
#include "python/results.h"
#include "stages/chroma.h"
#include "stages/expression.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

std::vector<Note> in_order(const NoteRows& rows) {
  std::vector<Note> notes = as_written(to_notes(rows));
  std::stable_sort(notes.begin(), notes.end(),
                   [](const Note& a, const Note& b) { return a.onset < b.onset; });
  return notes;
}

py::tuple key_of_notes(const NoteRows& rows, const std::optional<PitchClasses>& pitch_classes,
                       Tonic tonic, const ModeName& mode) {
  const Key given = to_key(tonic, mode);
  return to_tuple(find_key(in_order(rows), pitch_classes.value_or(PitchClasses{}), given));
}

// What a transcriber makes of given notes, from a curve alone. No note has a loudness.
py::dict measure_notes(const NoteRows& rows, const FloatArray& pitch, float tuning_hz,
                       const std::optional<PitchClasses>& pitch_classes, Tonic tonic,
                       const ModeName& mode) {
  Transcription result;
  result.pitch = plausible(to_vector(pitch));
  result.level.resize(result.pitch.size());
  if (tuning_hz > 0) result.tuning_hz = tuning_hz;
  take_given_notes(to_notes(rows), tuning_hz > 0, result);
  for (Note& note : result.notes) {
    describe_expression(note, result.pitch, result.level, result.tuning_hz);
  }
  result.phrases = find_phrases(result.pitch, result.notes);
  result.pitch_classes = pitch_classes.value_or(PitchClasses{});
  result.key = find_key(result.notes, result.pitch_classes, to_key(tonic, mode));
  return to_dict(std::move(result));
}

using TimePairs = std::vector<std::pair<double, double>>;

// From onsets and durations, to starts and ends.
TimePairs phrases_of_notes(const TimePairs& times, const FloatArray& pitch) {
  std::vector<Note> notes;
  for (const auto& [onset, duration] : times) {
    if (!std::isfinite(onset + duration)) {
      throw std::invalid_argument("a note's times must be finite");
    }
    notes.push_back({onset, duration});
  }
  TimePairs phrases;
  for (const auto& [start, end] : find_phrases(plausible(to_vector(pitch)), notes)) {
    phrases.emplace_back(start, end);
  }
  return phrases;
}

}  // namespace

void bind_music(py::module_& module) {
  const py::none none;
  module.def("note_name", note_name);
  module.def(
      "spelled",
      [](int midi, Tonic tonic, const ModeName& mode) {
        return spelled(midi, to_key(tonic, mode));
      },
      "midi"_a, "tonic"_a, "mode"_a);
  module.def(
      "spelled_class",
      [](int pitch_class, Tonic tonic, const ModeName& mode) {
        return spelled_class(pitch_class, to_key(tonic, mode));
      },
      "pitch_class"_a, "tonic"_a, "mode"_a);
  module.def(
      "key_signature",
      [](Tonic tonic, const ModeName& mode) { return key_signature(to_key(tonic, mode)); },
      "tonic"_a, "mode"_a);
  module.def("find_key", key_of_notes, "notes"_a, "pitch_classes"_a = none, "tonic"_a = none,
             "mode"_a = none);
  module.def("key_evidence", [](const NoteRows& rows, const PitchClasses& pitch_classes) {
    return key_evidence(in_order(rows), pitch_classes);
  });
  module.attr("BREATH_S") = kBreathS;
  module.def("find_phrases", phrases_of_notes, "notes"_a, "pitch"_a);
  module.def("measure_notes", measure_notes, "notes"_a, "pitch"_a, "tuning_hz"_a = 0,
             "pitch_classes"_a = none, "tonic"_a = none, "mode"_a = none);
}

}  // namespace jondo
