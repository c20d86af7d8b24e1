#include "nn/json_cursor.h"

#include <algorithm>
#include <stdexcept>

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
  const std::size_t first = at_;
  while (at_ < text_.size() && text_[at_] != '"') at_ += text_[at_] == '\\' ? 2 : 1;
  if (at_ >= text_.size()) refuse_header();
  return std::string(text_.substr(first, at_++ - first));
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

int JsonCursor::number() {
  skip_spaces();
  const std::size_t end = std::min(text_.find_first_not_of("0123456789", at_), text_.size());
  if (end == at_ || end - at_ > 9) refuse_header();
  int value = 0;
  for (; at_ < end; ++at_) value = 10 * value + (text_[at_] - '0');
  return value;
}

}  // namespace jondo
