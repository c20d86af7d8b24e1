#include "python/compare.h"

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

#include "dsp/numbers.h"
#include "python/interrupt.h"
#include "study/compare.h"
#include "study/framing.h"
#include "study/pairing.h"
#include "study/shifts.h"
#include "study/sung_tonic.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

template <typename Number>
using Array = py::array_t<Number, py::array::c_style | py::array::forcecast>;
using Doubles = Array<double>;
using PassageRows = std::vector<std::tuple<double, double, std::vector<int>>>;
// Notes, phrases, lines and labels.
using TakeParts = std::tuple<Doubles, PassageRows, PassageRows, std::vector<double>>;

template <typename Number>
std::vector<Number> to_values(const Array<Number>& array) {
  return {array.data(), array.data() + array.size()};
}

template <std::size_t kWidth, typename Number>
std::vector<std::array<Number, kWidth>> to_rows(const Array<Number>& array) {
  if (array.ndim() != 2 || array.shape(1) != kWidth) {
    throw std::invalid_argument("the rows have the wrong shape");
  }
  std::vector<std::array<Number, kWidth>> rows(array.shape(0));
  if (!rows.empty()) std::memcpy(rows.data(), array.data(), array.nbytes());
  return rows;
}

template <typename Number>
Array<Number> from_values(const std::vector<Number>& values) {
  return Array<Number>(count_of(values), values.data());
}

template <typename Number>
Array<Number> from_rows(const std::vector<std::array<Number, 2>>& rows) {
  return Array<Number>({count_of(rows), 2}, reinterpret_cast<const Number*>(rows.data()));
}

SungMelody to_melody(const Doubles& rows) { return melody_from(to_rows<3>(rows)); }

void check_note(const SungMelody& melody, int note) {
  if (note < 0 || note >= count_of(melody)) throw std::out_of_range("there is no such note");
}

std::vector<Passage> to_passages(const PassageRows& rows) {
  std::vector<Passage> passages;
  for (const auto& [start, end, notes] : rows) passages.push_back({start, end, notes});
  return passages;
}

Take to_take(const TakeParts& parts) {
  const auto& [notes, phrases, lines, labels] = parts;
  return {to_melody(notes), to_passages(phrases), to_passages(lines), labels};
}

py::list to_list(const std::vector<ComparedPassage>& passages) {
  py::list list;
  for (const ComparedPassage& it : passages) {
    py::list differences;
    for (const Difference& each : it.differences) {
      differences.append(py::dict("kind"_a = kDifferenceNames[static_cast<int>(each.kind)],
                                  "time"_a = each.time, "b_time"_a = each.b_time,
                                  "note"_a = each.note, "b_note"_a = each.b_note,
                                  "amount"_a = each.amount));
    }
    list.append(py::dict("start"_a = it.start, "end"_a = it.end, "notes"_a = it.notes,
                         "matched"_a = it.matched, "b_start"_a = it.b_start, "b_end"_a = it.b_end,
                         "cents"_a = it.cents, "pace"_a = it.pace, "timing"_a = it.timing,
                         "differences"_a = differences, "b_notes"_a = it.b_notes));
  }
  return list;
}

py::list to_list(const std::vector<OnlyInB>& stretches) {
  py::list list;
  for (const auto& [passage, part] : stretches) {
    list.append(py::dict("passage"_a = passage, "start"_a = part.start, "end"_a = part.end,
                         "notes"_a = part.notes));
  }
  return list;
}

py::dict compare_takes(const TakeParts& a, const TakeParts& b) {
  const std::array takes = {to_take(a), to_take(b)};
  Comparison found;
  {
    const py::gil_scoped_release released;
    found = compare(takes[0], takes[1], interruptible_workers(1));
  }
  return py::dict("transposition"_a = found.transposition, "matched"_a = found.matched,
                  "b_matched"_a = found.b_matched, "pace"_a = found.pace, "pairs"_a = found.pairs,
                  "anchors"_a = found.anchors, "phrases"_a = to_list(found.phrases.of_a),
                  "only_in_b"_a = to_list(found.phrases.only_in_b),
                  "lines"_a = to_list(found.lines.of_a),
                  "lines_only_in_b"_a = to_list(found.lines.only_in_b));
}

py::tuple pair_rows(const Doubles& a, const Doubles& b) {
  const std::array melodies = {to_melody(a), to_melody(b)};
  Pairing found;
  {
    const py::gil_scoped_release released;
    found = pair_notes(melodies[0], melodies[1], interruptible_workers(1));
  }
  return py::make_tuple(found.shift, from_rows(found.pairs));
}

Doubles anchors_of_rows(const Doubles& a, const Doubles& b, const Array<int>& pair_array) {
  const std::array melodies = {to_melody(a), to_melody(b)};
  const std::vector<NotePair> pairs = to_rows<2>(pair_array);
  for (const NotePair& pair : pairs) {
    for (const int side : {0, 1}) check_note(melodies[side], pair[side]);
  }
  return from_rows(anchors_of(melodies[0], melodies[1], pairs));
}

Array<float> frames_of_rows(const Doubles& rows, const Array<int>& note_array, double usual_s) {
  const SungMelody melody = to_melody(rows);
  const std::vector<int> notes = to_values(note_array);
  for (const int note : notes) check_note(melody, note);
  return Array<float>({2, kFrameFeatures, count_of(notes)},
                      frames_of(melody, notes, usual_s).data());
}

PitchProfile profile_of_rows(const Doubles& rows, const Doubles& weights) {
  const SungMelody melody = to_melody(rows);
  if (weights.size() != count_of(melody)) throw std::invalid_argument("each note needs a weight");
  return {melody, to_values(weights)};
}

double median_of(const Doubles& values, const Doubles& weights) {
  if (values.size() == 0 || values.size() != weights.size()) {
    throw std::invalid_argument("a median needs values, each with a weight");
  }
  std::vector<Weighted> weighted(values.size());
  for (int at = 0; at < count_of(weighted); ++at) {
    weighted[at] = {values.data()[at], weights.data()[at]};
  }
  return weighted_median(std::move(weighted));
}

}  // namespace

void bind_compare(py::module_& module) {
  module.attr("LONG_REST_S") = kLongRestS;
  module.attr("MAX_COMPARED_NOTES") = kMostComparedNotes;
  module.attr("SAME_NOTE") = kSameNote;
  module.def("compare", compare_takes, "a"_a, "b"_a);
  module.def("pair_notes", pair_rows, "a"_a, "b"_a);
  module.def("anchors_of", anchors_of_rows, "a"_a, "b"_a, "pairs"_a);
  module.def("extent_of", py::vectorize(extent_of), "duration_s"_a);
  module.def("pace_of", pace_of, "stretch"_a);
  module.def("notes_in_frames", [](const Doubles& rows, int count) {
    return from_values(notes_in_frames(to_melody(rows), count));
  });
  module.def("frames_of", frames_of_rows, "rows"_a, "notes"_a, "usual_s"_a);
  module.def("weighted_median", median_of, "values"_a, "weights"_a);
  module.def("tonic_octave", [](const Doubles& rows, double pitch) {
    return tonic_octave(to_melody(rows), pitch);
  });
  module.def("sung_tonic", [](const Doubles& rows, int pitch_class, double tuning_hz) {
    return sung_tonic(to_melody(rows), pitch_class, tuning_hz);
  });
  py::class_<PitchProfile>(module, "PitchProfile")
      .def(py::init(&profile_of_rows), "rows"_a, "weights"_a)
      .def_property_readonly("peak", &PitchProfile::peak);
}

}  // namespace jondo
