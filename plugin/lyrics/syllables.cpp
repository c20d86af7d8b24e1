#include "lyrics/syllables.h"

#include <algorithm>
#include <string>

#include "dsp/numbers.h"
#include "music/curve.h"

namespace jondo {
namespace {

constexpr double kLongestSharedS = 1;  // a vowel that is held for longer is a syllable of its own
constexpr double kShortestSyllableS = 0.08;

bool is_lone_glide(const SungWord& word) {
  return word.sounds.size() == 1 && word.sounds[0].usual == phone('i');
}

bool ends_in_vowel(const SungWord& word) {
  return !word.sounds.empty() && is_vowel(word.sounds.back().usual) && !word.sounds.back().glide;
}

// "Hierba" and "hueso" start with a glide, which is sung as a consonant.
bool starts_with_vowel(const SungWord& word) {
  const auto first = std::find_if(word.sounds.begin(), word.sounds.end(),
                                  [](const Sound& sound) { return !sound.silent; });
  return first != word.sounds.end() && is_vowel(first->usual) && !first->glide;
}

bool could_share(const SungWord& first, const SungWord& second) {
  return ends_in_vowel(first) && starts_with_vowel(second) &&
         second.time.start - first.time.end < kBreathS &&
         second.time.start - first.syllable_starts.back() < kLongestSharedS;
}

// Between two vowels, "y" goes with the second.
bool joins_the_last(const std::vector<SungWord>& line, int index) {
  if (index == 0 || !could_share(line[index - 1], line[index])) return false;
  return !is_lone_glide(line[index]) || index + 1 == count_of(line) ||
         !could_share(line[index], line[index + 1]);
}

}  // namespace

TextLayer syllables_of(const std::vector<SungWord>& line) {
  TextLayer syllables;
  for (int index = 0; index < count_of(line); ++index) {
    const SungWord& word = line[index];
    std::vector<int> cuts;
    for (const Sound& sound : word.sounds) {
      if (sound.starts_syllable) cuts.push_back(cuts.empty() ? 0 : sound.offset);
    }
    cuts.push_back(count_of(word.time.text));
    for (int part = 0; part + 1 < count_of(cuts); ++part) {
      const std::string text = word.time.text.substr(cuts[part], cuts[part + 1] - cuts[part]);
      const bool last = part + 2 == count_of(cuts);
      const double end = last ? word.time.end : word.syllable_starts[part + 1];
      if (part == 0 && joins_the_last(line, index)) {
        syllables.back().text += " " + text;
        syllables.back().end = end;
      } else {
        syllables.push_back({word.syllable_starts[part], end, text});
      }
    }
  }
  return syllables;
}

TextLayer spread_syllables(const TextLayer& line, const std::vector<double>& onsets) {
  std::vector<SungWord> words;
  for (const TimedText& time : line) {
    int open_brackets = 0;
    SungWord word{time, pronounce(time.text, open_brackets), {time.start}};
    auto left = std::count_if(word.sounds.begin(), word.sounds.end(),
                              [](const Sound& sound) { return sound.starts_syllable; });
    for (; left > 1; --left) {
      const double last = word.syllable_starts.back();
      const auto next = std::lower_bound(onsets.begin(), onsets.end(), last + kShortestSyllableS);
      const auto shares = static_cast<double>(left);
      const bool has_note =
          next != onsets.end() && *next + (shares - 1) * kShortestSyllableS <= time.end;
      word.syllable_starts.push_back(has_note ? *next : last + (time.end - last) / shares);
    }
    words.push_back(std::move(word));
  }
  return syllables_of(words);
}

}  // namespace jondo
