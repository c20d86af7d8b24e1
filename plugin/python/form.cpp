#include "python/form.h"

#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <tuple>
#include <vector>

#include "form/finder.h"
#include "form/verse_keys.h"
#include "lyrics/syllables.h"
#include "python/arrays.h"
#include "python/results.h"
#include "stages/chroma.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

using TextRows = std::vector<std::tuple<double, double, std::string>>;
using LoudNoteRows = std::vector<std::array<double, 5>>;  // onset, duration, label, Hz, dB

TextRows to_rows(const TextLayer& layer) {
  TextRows rows;
  for (const auto& [start, end, text] : layer) rows.emplace_back(start, end, text);
  return rows;
}

TextLayer to_layer(const TextRows& rows) {
  TextLayer layer;
  for (const auto& [start, end, text] : rows) layer.push_back({start, end, text});
  return layer;
}

// A program may have put anything into a result's notes.
std::vector<Note> usable_notes(const LoudNoteRows& rows) {
  std::vector<Note> notes;
  for (const auto& [onset, duration, midi, hz, loudness_db] : rows) {
    const bool timed = onset >= 0 && duration >= 0 && onset + duration < 1e6;
    if (!timed || !std::isfinite(midi + hz + loudness_db)) continue;
    Note& note =
        notes.emplace_back(Note{onset, duration, round_to_int(std::clamp(midi, 0., 127.))});
    note.hz = static_cast<float>(std::clamp(hz, 1., 1e5));
    note.loudness_db = static_cast<float>(std::clamp(loudness_db, -1000., 1000.));
  }
  std::stable_sort(notes.begin(), notes.end(),
                   [](const Note& a, const Note& b) { return a.onset < b.onset; });
  return notes;
}

// For training: the rows of the notes, the rows of the breaths, and each breath's first note.
py::tuple form_inputs(const LoudNoteRows& rows, const FloatArray& pitch) {
  const std::vector<Note> notes = usable_notes(rows);
  const std::vector<Span> breaths = breaths_of(notes);
  py::list firsts;
  for (const Span breath : breaths) firsts.append(breath.begin);
  return py::make_tuple(
      to_array(note_inputs(to_vector(pitch), notes)).reshape({count_of(notes), kNoteInputs}),
      to_array(breath_inputs(notes, breaths)).reshape({count_of(breaths), kBreathInputs}), firsts);
}

// For training: with other weights, and with the numbers of FormSettings in their order, if given.
py::tuple find_form_with(const LoudNoteRows& rows, const FloatArray& pitch,
                         const std::string& weights,
                         const std::optional<std::array<float, 9>>& numbers) {
  FormSettings settings;
  if (numbers) {
    const auto& it = *numbers;
    settings = {{it[0], it[1], it[2], it[3]}, {it[4], it[5], it[6], it[7]}, it[8]};
  }
  const FormNetworks networks = read_form_networks(weights);
  const FormFinder finder(to_vector(pitch), usable_notes(rows), networks, settings);
  const TextLayer verses = finder.verses();
  return py::make_tuple(to_rows(verses), to_rows(finder.lines(verses)));
}

// Rows of tonic, mode and tuning.
py::list verse_keys(const LoudNoteRows& rows, const TextRows& verses,
                    const std::optional<PitchClasses>& pitch_classes, Tonic tonic,
                    const ModeName& mode, float tuning_hz) {
  py::list keys;
  for (const VerseKey& found :
       find_verse_keys(usable_notes(rows), to_layer(verses), pitch_classes.value_or(PitchClasses{}),
                       to_key(tonic, mode), tuning_hz)) {
    keys.append(to_tuple(found.key) + py::make_tuple(found.tuning_hz));
  }
  return keys;
}

}  // namespace

Lyrics to_lyrics(const std::string& text, const std::map<int, double>& pins) {
  return {read_lyrics(text), pins};
}

py::dict to_dict(const Form& form, const std::vector<Misfit>& misfits) {
  py::list rows;
  for (const auto& [kind, line, start] : misfits) {
    rows.append(py::make_tuple(kMisfitNames[static_cast<int>(kind)], line, start));
  }
  return py::dict("verses"_a = to_rows(form.verses), "lines"_a = to_rows(form.lines),
                  "words"_a = to_rows(form.words), "syllables"_a = to_rows(form.syllables),
                  "misfits"_a = rows);
}

void bind_form(py::module_& module) {
  module.attr("MAX_WORDS") = kMaxWords;
  module.attr("MAX_LYRICS_BYTES") = kMaxLyricsBytes;
  module.def("check_lyrics", [](const std::string& text) { read_lyrics(text); });
  module.def("find_verses", [](const LoudNoteRows& rows, const FloatArray& pitch) {
    return to_rows(FormFinder(plausible(to_vector(pitch)), usable_notes(rows)).verses());
  });
  module.def(
      "find_lines", [](const LoudNoteRows& rows, const FloatArray& pitch, const TextRows& verses) {
        return to_rows(
            FormFinder(plausible(to_vector(pitch)), usable_notes(rows)).lines(to_layer(verses)));
      });
  module.def("form_inputs", form_inputs);
  module.def("find_form_with", find_form_with);
  module.def("find_verse_keys", verse_keys);
  module.def("spread_syllables", [](const TextRows& line, const std::vector<double>& onsets) {
    return to_rows(spread_syllables(to_layer(line), onsets));
  });
}

}  // namespace jondo
