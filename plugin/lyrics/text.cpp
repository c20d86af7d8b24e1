#include "lyrics/text.h"

#include <algorithm>
#include <cstddef>
#include <stdexcept>

#include "dsp/numbers.h"

namespace jondo {
namespace {

// Takes `text` up to the first of the `separators`, and that one too.
std::string_view take_until(std::string_view& text, std::string_view separators) {
  const std::size_t end = std::min(text.find_first_of(separators), text.size());
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return taken;
}

}  // namespace

std::vector<Word> read_lyrics(std::string_view text) {
  const auto too_long = [] {
    return std::invalid_argument("the text is longer than the limit of " +
                                 std::to_string(kMaxWords) + " words, or " +
                                 std::to_string(kMaxLyricsBytes / 1000) + " kB");
  };
  if (text.size() > kMaxLyricsBytes) throw too_long();
  std::vector<Word> words;
  int line = 0;
  int verse = 0;
  while (!text.empty()) {
    const int before = count_of(words);
    int open_brackets = 0;
    for (std::string_view rest = take_until(text, "\n"); !rest.empty();) {
      const std::string_view word = take_until(rest, " \t\r");
      if (word.empty()) continue;
      words.push_back({std::string(word), pronounce(word, open_brackets), line, verse});
    }
    if (count_of(words) > before) {
      ++line;
    } else if (!words.empty()) {
      verse = words.back().verse + 1;
    }
  }
  if (count_of(words) > kMaxWords) throw too_long();
  if (std::all_of(words.begin(), words.end(), [](const Word& it) { return it.sounds.empty(); })) {
    throw std::invalid_argument("the text has no words in Latin letters");
  }
  return words;
}

}  // namespace jondo
