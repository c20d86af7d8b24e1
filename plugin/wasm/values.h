// Between the core's types and JavaScript's. Names are those of the JSON result.
#pragma once

#include <emscripten/val.h>

#include <vector>

#include "lyrics/placing.h"
#include "pipeline/parameters.h"
#include "stages/transcription.h"

namespace jondo {

using Value = emscripten::val;

std::vector<float> to_floats(const Value& typed_array);
Value to_typed_array(const std::vector<float>& values);  // a copy, which a worker can hand over

template <typename Items, typename Convert>
Value to_list(const Items& items, Convert convert) {
  const Value list = Value::array();
  for (const auto& item : items) list.call<void>("push", convert(item));
  return list;
}

// From and to keywords as Python has them, such as {a_cappella: true, channel: "left"}. Keywords
// that are no parameter are ignored. Throws std::invalid_argument for an unknown choice.
ParameterValues to_parameters(const Value& keywords);
Value to_keywords(const ParameterValues& values);

Value to_object(const Transcription& found);
Value to_object(const PlacedLyrics& placed);

}  // namespace jondo
