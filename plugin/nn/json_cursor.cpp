#include "nn/json_cursor.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <stdexcept>

#include "nn/utf8.h"

namespace jondo {
namespace {

[[noreturn]] void refuse_header() { throw std::invalid_argument("its header is damaged"); }

}  // namespace

void JsonCursor::object(const std::function<void(const std::string& key)>& read_value) {
  expect('{');
  if (accept('}')) return;
  do {
    const std::string key = string();
    expect(':');
    read_value(key);
  } while (accept(','));
  expect('}');
}

std::string JsonCursor::string() {
  expect('"');
  std::string found;
  for (char c = next(); c != '"'; c = next()) {
    if (static_cast<unsigned char>(c) < ' ') refuse_header();
    if (c == '\\') {
      found += to_utf8(escaped());
    } else {
      found += c;
    }
  }
  if (!is_utf8(found)) refuse_header();  // also for half of a surrogate pair
  return found;
}

std::vector<int> JsonCursor::numbers() {
  std::vector<int> found;
  expect('[');
  if (accept(']')) return found;
  do {
    found.push_back(number());
  } while (accept(','));
  expect(']');
  return found;
}

bool JsonCursor::accept_null() {
  constexpr std::string_view kNull = "null";
  skip_spaces();
  if (text_.substr(at_, kNull.size()) != kNull) return false;
  at_ += kNull.size();
  return true;
}

void JsonCursor::expect_end() {
  skip_spaces();
  if (at_ < text_.size()) refuse_header();
}

void JsonCursor::skip_spaces() {
  at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
}

bool JsonCursor::accept(char mark) {
  skip_spaces();
  if (at_ == text_.size() || text_[at_] != mark) return false;
  ++at_;
  return true;
}

void JsonCursor::expect(char mark) {
  if (!accept(mark)) refuse_header();
}

char JsonCursor::next() {
  if (at_ == text_.size()) refuse_header();
  return text_[at_++];
}

// What follows a backslash.
char32_t JsonCursor::escaped() {
  constexpr std::string_view kLetters = "\"\\/bfnrt";
  constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
  const char letter = next();
  if (const std::size_t index = kLetters.find(letter); index != std::string_view::npos) {
    return static_cast<unsigned char>(kMeanings[index]);
  }
  if (letter != 'u') refuse_header();
  const char32_t first = code_unit();
  if (first < 0xD800 || first > 0xDBFF) return first;
  if (next() != '\\' || next() != 'u') refuse_header();
  const char32_t second = code_unit();
  if (second < 0xDC00 || second > 0xDFFF) refuse_header();
  return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
}

// Of UTF-16, in four hexadecimal digits.
char32_t JsonCursor::code_unit() {
  const std::string digits = {next(), next(), next(), next()};
  const char* end = digits.data() + digits.size();
  std::uint16_t unit = 0;
  if (std::from_chars(digits.data(), end, unit, 16).ptr != end) refuse_header();
  return unit;
}

int JsonCursor::number() {
  skip_spaces();
  const std::size_t end = std::min(text_.find_first_not_of("0123456789", at_), text_.size());
  const std::size_t digits = end - at_;
  if (digits == 0 || digits > 9 || (digits > 1 && text_[at_] == '0')) refuse_header();
  int value = 0;
  for (; at_ < end; ++at_) value = 10 * value + (text_[at_] - '0');
  return value;
}

}  // namespace jondo
