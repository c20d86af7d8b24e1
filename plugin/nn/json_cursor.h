// As much of JSON as a safetensors header needs: objects, strings, lists of whole numbers and null.
// Anything else throws std::invalid_argument.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace jondo {

class JsonCursor {
 public:
  explicit JsonCursor(std::string_view text) : text_(text) {}

  // Calls `read_value` with each key, when the cursor stands at that key's value.
  void object(const std::function<void(const std::string& key)>& read_value);

  // In UTF-8, with its escapes decoded. It may hold any character, so it is not fit to be shown.
  std::string string();

  // Each from 0 to 999,999,999.
  std::vector<int> numbers();

  // Passes a null, if that is what comes.
  bool accept_null();

  void expect_end();

 private:
  void skip_spaces();
  bool accept(char mark);
  void expect(char mark);
  char next();
  char32_t escaped();
  char32_t code_unit();
  int number();

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace jondo
