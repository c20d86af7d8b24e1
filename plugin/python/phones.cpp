#include "python/phones.h"

#include <pybind11/stl.h>

#include <cstdint>
#include <cstring>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "lyrics/phone_network.h"
#include "python/arrays.h"
#include "python/form.h"
#include "python/results.h"
#include "python/whole_section.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

using MelArray = py::array_t<std::int16_t, py::array::c_style | py::array::forcecast>;
using CostValues = std::map<std::string, float>;

const std::map<std::string, float AlignmentCosts::*>& cost_fields() {
  static const std::map<std::string, float AlignmentCosts::*> kFields = {
      {"prior_share", &AlignmentCosts::prior_share},
      {"worst", &AlignmentCosts::worst},
      {"other_sound", &AlignmentCosts::other_sound},
      {"other_vowel", &AlignmentCosts::other_vowel},
      {"held_consonant", &AlignmentCosts::held_consonant},
      {"rest_in_word", &AlignmentCosts::rest_in_word},
      {"rest_in_line", &AlignmentCosts::rest_in_line},
      {"filler", &AlignmentCosts::filler},
      {"ay", &AlignmentCosts::ay},
      {"filler_in_line", &AlignmentCosts::filler_in_line},
      {"filler_between", &AlignmentCosts::filler_between},
      {"repeat", &AlignmentCosts::repeat},
      {"later_time", &AlignmentCosts::later_time},
      {"unbroken_line", &AlignmentCosts::unbroken_line},
      {"unbroken_verse", &AlignmentCosts::unbroken_verse},
      {"off_onset", &AlignmentCosts::off_onset},
      {"skipped_sound", &AlignmentCosts::skipped_sound},
      {"held_vowel", &AlignmentCosts::held_vowel},
      {"short_consonant", &AlignmentCosts::short_consonant},
      {"breath_in_line", &AlignmentCosts::breath_in_line},
      {"filler_phone", &AlignmentCosts::filler_phone},
      {"short_vowel", &AlignmentCosts::short_vowel}};
  return kFields;
}

AlignmentCosts to_costs(const CostValues& values) {
  AlignmentCosts costs;
  for (const auto& [name, value] : values) costs.*cost_fields().at(name) = value;
  return costs;
}

CostValues usual_costs() {
  const AlignmentCosts costs;
  CostValues values;
  for (const auto& [name, field] : cost_fields()) values[name] = costs.*field;
  return values;
}

MelArray mel_bands(const FloatArray& samples) {
  MelBands bands;
  bands.add(WholeSection(samples).get(), {}, Workers());
  MelArray rows({count_of(bands.rows()), kMelBands});
  if (rows.size() > 0) std::memcpy(rows.mutable_data(), bands.rows().data(), rows.nbytes());
  return rows;
}

std::vector<MelRow> to_mel_rows(const MelArray& bands) {
  std::vector<MelRow> rows(bands.size() / kMelBands);
  if (!rows.empty()) std::memcpy(rows.data(), bands.data(), rows.size() * sizeof(MelRow));
  return rows;
}

py::array phone_inputs(const MelArray& bands, const FloatArray& pitch) {
  const std::vector<MelRow> rows = to_mel_rows(bands);
  std::vector<float> inputs(rows.size() * kPhoneInputs);
  PhoneInputs(rows, to_vector(pitch)).write(0, count_of(rows), inputs.data());
  return to_array(std::move(inputs)).reshape({count_of(rows), kPhoneInputs});
}

py::array heard_phones(const MelArray& bands, const FloatArray& pitch,
                       const std::optional<std::string>& weights) {
  const std::vector<MelRow> rows = to_mel_rows(bands);
  const SequenceNetwork network = weights ? read_phone_network(*weights) : built_in_phone_network();
  return to_array(hear_phones(network, {rows, to_vector(pitch)}, {0, count_of(rows)}, Workers()))
      .reshape({count_of(rows), kPhones});
}

// For each word, the phone of each sound, and whether it may be silent.
std::vector<std::vector<std::pair<int, bool>>> pronounced(const std::string& text) {
  std::vector<std::vector<std::pair<int, bool>>> words;
  for (const Word& word : read_lyrics(text)) {
    auto& sounds = words.emplace_back();
    for (const Sound& sound : word.sounds) sounds.emplace_back(sound.usual, sound.silent);
  }
  return words;
}

// For each stride: its word, or -1; its sound in that word; and its misfit.
py::array aligned(const std::string& text, const FloatArray& log_probabilities,
                  const NoteRows& notes, const std::vector<std::pair<int, int>>& allowed,
                  const CostValues& costs) {
  const std::vector<Word> words = read_lyrics(text);
  std::vector<Span> spans(words.size());
  if (allowed.size() > words.size()) throw std::invalid_argument("more spans than words");
  for (int word = 0; word < count_of(allowed); ++word) {
    spans[word] = {allowed[word].first, allowed[word].second};
  }
  const std::vector<float> onsets = onset_nearness(
      {0, static_cast<int>(log_probabilities.size() / kPhones)}, as_written(to_notes(notes)));
  std::vector<float> rows;
  for (const auto [word, sound, misfit] :
       align({words.data(), count_of(words), false, spans.data()},
             {log_probabilities.data(), onsets.data(), count_of(onsets)}, to_costs(costs),
             Workers())) {
    rows.insert(rows.end(), {static_cast<float>(word), static_cast<float>(sound), misfit});
  }
  return to_array(std::move(rows)).reshape({-1, 3});
}

py::dict placed(const std::string& text, const FloatArray& log_probabilities,
                const FloatArray& pitch, const NoteRows& notes, const CostValues& costs,
                const std::map<int, double>& pins) {
  const auto [form, misfits] =
      place_heard(to_lyrics(text, pins), to_vector(log_probabilities), to_vector(pitch),
                  as_written(to_notes(notes)), to_costs(costs), Workers());
  return to_dict(form, misfits);
}

}  // namespace

void bind_phones(py::module_& module) {
  module.attr("PHONES") = kPhoneLetters;
  module.def("alignment_costs", usual_costs);
  module.def("mel_bands", mel_bands);
  module.def("phone_inputs", phone_inputs);
  module.def("hear_phones", heard_phones, "bands"_a, "pitch"_a, "weights"_a = py::none());
  module.def("pronounce", pronounced);
  module.def("align_phones", aligned);
  module.def("place_heard", placed, "text"_a, "log_probabilities"_a, "pitch"_a, "notes"_a,
             "costs"_a = CostValues(), "pins"_a = std::map<int, double>());
}

}  // namespace jondo
