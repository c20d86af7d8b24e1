#include "wasm/values.h"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "dsp/numbers.h"

namespace jondo {
namespace {

std::string keyword_of(const Parameter& parameter) {
  std::string keyword = parameter.identifier;
  std::replace(keyword.begin(), keyword.end(), '-', '_');
  return keyword;
}

float to_number(const Parameter& parameter, const Value& value) {
  if (!value.isString()) return Value::global("Number")(value).as<float>();
  const std::vector<std::string>& names = parameter.value_names;
  const auto found = std::find(names.begin(), names.end(), value.as<std::string>());
  if (found == names.end()) throw std::invalid_argument("unknown " + keyword_of(parameter));
  return static_cast<float>(found - names.begin());
}

Value to_keyword_value(const Parameter& parameter, float number) {
  if (!parameter.value_names.empty()) return Value(parameter.value_names[round_to_int(number)]);
  if (parameter.is_switch) return Value(number != 0);
  // 0.05 for the float nearest to 0.05.
  return Value::global("Number")(Value(number).call<Value>("toPrecision", 7));
}

Value view_of(const std::vector<float>& values) {
  return Value(emscripten::typed_memory_view(values.size(), values.data()));
}

Value null_for_zero(float value) { return value == 0 ? Value::null() : Value(value); }

Value note_object(const Note& note, const Key& key) {
  Value object = Value::object();
  object.set("onset", note.onset);
  object.set("duration", note.duration);
  object.set("midi", note.midi);
  object.set("hz", note.hz);
  object.set("confidence", note.confidence);
  object.set("cents", note.cents);
  object.set("loudness_db", note.loudness_db);
  object.set("vibrato_rate_hz", null_for_zero(note.vibrato_rate_hz));
  object.set("vibrato_extent_cents", null_for_zero(note.vibrato_extent_cents));
  object.set("edited", note.edited);
  object.set("degree", key.tonic ? Value(wrapped(note.midi - *key.tonic, 12)) : Value::null());
  return object;
}

Value start_and_end(Phrase phrase) {
  return Value::array(std::vector<double>{phrase.start, phrase.end});
}

Value span_object(const TimedText& span) {
  Value object = Value::object();
  object.set("start", span.start);
  object.set("end", span.end);
  object.set("text", span.text);
  return object;
}

Value layers_object(const Form& form) {
  Value layers = Value::object();
  layers.set("verses", to_list(form.verses, span_object));
  layers.set("lines", to_list(form.lines, span_object));
  if (form.words.empty()) return layers;
  layers.set("words", to_list(form.words, span_object));
  layers.set("syllables", to_list(form.syllables, span_object));
  return layers;
}

Value misfit_object(const Misfit& misfit) {
  Value object = Value::object();
  object.set("kind", std::string(kMisfitNames[static_cast<int>(misfit.kind)]));
  object.set("line", misfit.line);
  object.set("start", misfit.start);
  return object;
}

Value channel_name(Channel channel) {
  const auto row =
      std::find_if(parameters().begin(), parameters().end(),
                   [](const Parameter& each) { return keyword_of(each) == "channel"; });
  return Value(row->value_names[static_cast<int>(channel)]);
}

}  // namespace

std::vector<float> to_floats(const Value& typed_array) {
  std::vector<float> values(typed_array["length"].as<unsigned>());
  view_of(values).call<void>("set", typed_array);
  return values;
}

Value to_typed_array(const std::vector<float>& values) {
  return view_of(values).call<Value>("slice");
}

ParameterValues to_parameters(const Value& keywords) {
  ParameterValues values;
  for (const Parameter& parameter : parameters()) {
    const Value value = keywords[keyword_of(parameter)];
    values[parameter.identifier] = value.isUndefined()
                                       ? parameter.default_value
                                       : parameter.nearest_valid(to_number(parameter, value));
  }
  return values;
}

Value to_keywords(const ParameterValues& values) {
  Value keywords = Value::object();
  for (const Parameter& parameter : parameters()) {
    keywords.set(keyword_of(parameter),
                 to_keyword_value(parameter, values.at(parameter.identifier)));
  }
  return keywords;
}

Value to_object(const Transcription& found) {
  Value curves = Value::object();
  for (const NamedCurve& curve : kCurves) {
    curves.set(curve.name, to_typed_array(found.*curve.values));
  }
  const Key& key = found.key;
  Value object = Value::object();
  object.set("channel", channel_name(found.channel));
  object.set("tuning_hz", found.tuning_hz);
  object.set("tonic", key.tonic ? Value(*key.tonic) : Value::null());
  object.set("mode", key.mode ? Value(std::string(kModeNames[static_cast<int>(*key.mode)]))
                              : Value::null());
  object.set("pitch_classes", to_list(found.pitch_classes, [](float share) { return share; }));
  object.set("phrases", to_list(found.phrases, start_and_end));
  object.set("layers", layers_object(found.form));
  object.set("onset_cues",
             to_list(found.onsets, [](const Onset& onset) { return std::string(onset.cue); }));
  object.set("frame_rate", kFrameRate);
  object.set("notes",
             to_list(found.notes, [&](const Note& note) { return note_object(note, key); }));
  object.set("curves", curves);
  return object;
}

Value to_object(const PlacedLyrics& placed) {
  Value object = Value::object();
  object.set("layers", layers_object(placed.form));
  object.set("misfits", to_list(placed.misfits, misfit_object));
  return object;
}

}  // namespace jondo
