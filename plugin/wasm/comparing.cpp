#include "wasm/comparing.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace jondo {
namespace {

std::vector<Passage> to_passages(const Value& list) {
  std::vector<Passage> passages;
  for (const Value& each : emscripten::vecFromJSArray<Value>(list)) {
    passages.push_back({each["start"].as<double>(), each["end"].as<double>(),
                        emscripten::vecFromJSArray<int>(each["notes"])});
  }
  return passages;
}

template <typename Number>
Value or_null(const std::optional<Number>& number) {
  return number ? Value(*number) : Value::null();
}

template <typename Numbers>
Value number_list(const Numbers& numbers) {
  return to_list(numbers, [](auto number) { return number; });
}

Value difference_object(const Difference& difference) {
  Value object = Value::object();
  object.set("kind", std::string(kDifferenceNames[static_cast<int>(difference.kind)]));
  object.set("time", difference.time);
  object.set("b_time", difference.b_time);
  object.set("note", or_null(difference.note));
  object.set("b_note", or_null(difference.b_note));
  object.set("amount", or_null(difference.amount));
  return object;
}

Value passage_object(const ComparedPassage& passage) {
  Value object = Value::object();
  object.set("start", passage.start);
  object.set("end", passage.end);
  object.set("notes", passage.notes);
  object.set("matched", passage.matched);
  object.set("b_start", or_null(passage.b_start));
  object.set("b_end", or_null(passage.b_end));
  object.set("cents", or_null(passage.cents));
  object.set("pace", or_null(passage.pace));
  object.set("timing", or_null(passage.timing));
  object.set("differences", to_list(passage.differences, difference_object));
  object.set("b_notes", number_list(passage.b_notes));
  return object;
}

Value only_in_b_object(const OnlyInB& stretch) {
  Value object = Value::object();
  object.set("passage", stretch.passage);
  object.set("start", stretch.part.start);
  object.set("end", stretch.part.end);
  object.set("notes", number_list(stretch.part.notes));
  return object;
}

}  // namespace

Take to_take(const Value& take) {
  std::vector<std::array<double, 3>> rows;
  for (const Value& note : emscripten::vecFromJSArray<Value>(take["notes"])) {
    rows.push_back(
        {note["onset"].as<double>(), note["duration"].as<double>(), note["sung"].as<double>()});
  }
  return {melody_from(rows), to_passages(take["phrases"]), to_passages(take["lines"]),
          emscripten::vecFromJSArray<double>(take["labels"].isUndefined() ? Value::array()
                                                                          : take["labels"])};
}

Value to_object(const Comparison& found) {
  Value object = Value::object();
  object.set("transposition", found.transposition);
  object.set("matched", found.matched);
  object.set("b_matched", found.b_matched);
  object.set("pace", found.pace);
  object.set("pairs", to_list(found.pairs, number_list<NotePair>));
  object.set("anchors", to_list(found.anchors, number_list<std::array<double, 2>>));
  object.set("phrases", to_list(found.phrases.of_a, passage_object));
  object.set("only_in_b", to_list(found.phrases.only_in_b, only_in_b_object));
  object.set("lines", to_list(found.lines.of_a, passage_object));
  object.set("lines_only_in_b", to_list(found.lines.only_in_b, only_in_b_object));
  return object;
}

}  // namespace jondo
