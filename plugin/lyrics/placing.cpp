#include "lyrics/placing.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include "dsp/numbers.h"
#include "lyrics/phone_network.h"
#include "lyrics/syllables.h"

namespace jondo {
namespace {

constexpr double kUnsungSyllableS = 0.04;  // what a word takes that was not found, if there is room

int to_stride(double seconds, int strides) {
  return round_to_int(std::clamp(seconds / kStrideS, 0.0, static_cast<double>(strides)));
}

double to_microsecond(double seconds) { return std::round(seconds * 1e6) / 1e6; }

// The strides that the words may take, and what is known of each.
struct Stretch {
  double start_s;
  std::vector<bool> sung;
  std::vector<float> onsets;
};

Stretch stretch_of(int first, int strides, const Curve& pitch, const std::vector<Note>& notes) {
  Stretch stretch{first * kStrideS, std::vector<bool>(strides),
                  onset_nearness({first, first + strides}, notes)};
  for (int stride = 0; stride < strides; ++stride) {
    const int frame = (first + stride) * kPhoneStride;
    stretch.sung[stride] = frame < count_of(pitch) && pitch[frame] > 0;
  }
  return stretch;
}

// Those that lie in the stretch, in the order of their words, and leave the others some time.
std::map<int, double> usable_pins(const Lyrics& lyrics, double start_s, double end_s) {
  constexpr double kLeastWordS = 1e-4;
  const int words = count_of(lyrics.words);
  std::map<int, double> pins;
  int last_word = 0;
  double last_s = start_s;
  for (const auto& [word, time] : lyrics.pins) {
    const double roomy = std::max(time, last_s + kLeastWordS * (word - last_word));
    const bool fits = time >= last_s && roomy + kLeastWordS * (words - word) < end_s;
    if (word < 0 || word >= words || !fits) continue;
    last_word = word;
    last_s = pins[word] = roomy;
  }
  return pins;
}

// The words between two pins are placed by themselves, so a pin holds whatever is heard.
std::vector<Place> align_between(const std::vector<Word>& words, std::map<int, double> pins,
                                 const Hearing& hearing, const Stretch& stretch,
                                 const AlignmentCosts& costs, const Workers& workers) {
  const int strides = count_of(stretch.sung);
  std::vector<Place> places(strides);
  pins[count_of(words)] = std::numeric_limits<double>::infinity();
  int first_word = 0;
  int first = 0;
  bool pinned = false;
  for (const auto& [end_word, time] : pins) {
    const int end = to_stride(time - stretch.start_s, strides);
    if (end_word > first_word && end > first) {
      for (Place place : align({&words[first_word], end_word - first_word, pinned},
                               hearing.part({first, end}), costs, workers)) {
        if (place.word != kNoWord) place.word += first_word;
        places[first++] = place;
      }
    }
    first_word = end_word;
    first = end;
    pinned = true;
  }
  return places;
}

// A melisma's vowel drifts, so its end may be heard as singing that is not in the text. It is the
// word's if it is short, and the singer has not breathed.
std::vector<Place> with_melismas(std::vector<Place> places, const std::vector<bool>& sung) {
  constexpr double kLongestS = 2.5;  // more may be a line that the text lacks
  for (int begin = 1; begin < count_of(places); ++begin) {
    if (places[begin].word != kNoWord || places[begin - 1].word == kNoWord) continue;
    int last_sung = begin - 1;
    while (last_sung > 0 && !sung[last_sung]) --last_sung;
    for (int at = begin; at < count_of(places) && places[at].word == kNoWord; ++at) {
      if ((at - last_sung - 1) * kStrideS >= kBreathS) break;
      if (sung[at]) last_sung = at;
    }
    if (last_sung < begin || (last_sung - begin) * kStrideS > kLongestS) continue;
    std::fill(places.begin() + begin, places.begin() + last_sung + 1, places[begin - 1]);
    begin = last_sung + 1;
  }
  return places;
}

// One syllable of one word; a word with no letters counts as one.
struct Part {
  int word;
  std::optional<double> start;  // s; none where it was not found
  double end = 0;
  bool pinned = false;
};

std::vector<Part> parts_as_heard(const std::vector<Word>& words, const std::vector<Place>& places,
                                 const Stretch& stretch) {
  std::vector<Part> parts;
  std::vector<std::vector<int>> part_of_sound(words.size());
  for (int word = 0; word < count_of(words); ++word) {
    for (const Sound& sound : words[word].sounds) {
      if (sound.starts_syllable) parts.push_back({word, {}});
      part_of_sound[word].push_back(count_of(parts) - 1);
    }
    if (!words[word].sounds.empty()) continue;
    part_of_sound[word].push_back(count_of(parts));
    parts.push_back({word, {}});
  }
  for (int stride = 0; stride < count_of(places); ++stride) {
    const Place& place = places[stride];
    if (place.word == kNoWord) continue;
    Part& part = parts[part_of_sound[place.word][place.sound]];
    const std::vector<Sound>& sounds = words[place.word].sounds;
    // A held vowel takes in the rest after it, which is no part of the word.
    const bool sounding = stretch.sung[stride] || !part.start ||
                          (!sounds.empty() && !is_vowel(sounds[place.sound].usual));
    if (!part.start) part.start = stretch.start_s + stride * kStrideS;
    if (sounding) part.end = stretch.start_s + (stride + 1) * kStrideS;
  }
  return parts;
}

// Gives each part a start after the last. Those not found go just before the next that was, or
// after the last, and those that were found keep their starts.
void find_room(std::vector<Part>& parts, double start_s, double end_s) {
  for (int begin = 0, end = 0; begin < count_of(parts); begin = end + 1) {
    for (end = begin; end < count_of(parts) && !parts[end].start;) ++end;
    const int missing = end - begin;
    const bool last = end == count_of(parts);
    const double next = last ? end_s : parts[end].start.value_or(end_s);
    const double before = begin == 0 ? start_s : parts[begin - 1].start.value_or(start_s);
    const double step = std::min(kUnsungSyllableS, (next - before) / (missing + 1));
    double at = next - missing * step;
    if (begin > 0 && (last || parts[begin - 1].pinned)) {
      at = std::clamp(parts[begin - 1].end, std::min(before + step, at), at);
    }
    for (int index = begin; index < end; ++index, at += step) {
      parts[index].start = at;
      parts[index].end = at + step;
    }
  }
}

void pin(std::vector<Part>& parts, const std::map<int, double>& pins) {
  for (int index = 0; index < count_of(parts); ++index) {
    Part& part = parts[index];
    const auto found = pins.find(part.word);
    if (found == pins.end() || (index > 0 && parts[index - 1].word == part.word)) continue;
    part = {part.word, found->second, std::max(part.end, found->second + kStrideS), true};
  }
}

std::vector<SungWord> timed_words(const std::vector<Word>& words, const std::vector<Part>& parts,
                                  double end_s) {
  std::vector<SungWord> timed;
  for (int index = 0; index < count_of(parts); ++index) {
    const Part& part = parts[index];
    const double start = to_microsecond(part.start.value_or(0));
    const double next = index + 1 < count_of(parts) ? parts[index + 1].start.value_or(0) : end_s;
    if (part.word == count_of(timed)) {
      timed.emplace_back().time = {start, 0, words[part.word].text};
      timed.back().sounds = words[part.word].sounds;
    }
    timed.back().syllable_starts.push_back(start);
    const bool joined = next - part.end < kBreathS / 2 && index + 1 < count_of(parts);
    timed.back().time.end = to_microsecond(joined ? next : std::min(part.end, next));
  }
  return timed;
}

Form form_of(const std::vector<Word>& words, const std::vector<SungWord>& timed) {
  Form form;
  for (int begin = 0, end = 0; begin < count_of(words); begin = end) {
    TimedText line{timed[begin].time.start, 0, ""};
    for (; end < count_of(words) && words[end].line == words[begin].line; ++end) {
      form.words.push_back(timed[end].time);
      line.text += (end > begin ? " " : "") + words[end].text;
      line.end = timed[end].time.end;
    }
    if (words[begin].verse == count_of(form.verses)) form.verses.push_back({line.start, 0, ""});
    form.verses.back().end = line.end;
    form.lines.push_back(std::move(line));
    const TextLayer syllables = syllables_of({timed.begin() + begin, timed.begin() + end});
    form.syllables.insert(form.syllables.end(), syllables.begin(), syllables.end());
  }
  return form;
}

// The network puts a consonant where the mouth starts to close. People hear it 40 ms later.
void delay(std::vector<float>& log_probabilities) {
  constexpr int kDelay = 2 * kPhones;
  if (count_of(log_probabilities) <= kDelay) return;
  std::copy_backward(log_probabilities.begin(), log_probabilities.end() - kDelay,
                     log_probabilities.end());
}

// The whole strides from the lyrics' start to their end.
Span strides_of(const Lyrics& lyrics, int strides) {
  const int first = to_stride(lyrics.start + 0.499 * kStrideS, strides);
  return {first, std::max(first, to_stride(lyrics.end - 0.499 * kStrideS, strides))};
}

}  // namespace

PlacedLyrics place_heard(const Lyrics& lyrics, std::vector<float> log_probabilities,
                         const Curve& pitch, const std::vector<Note>& notes,
                         const AlignmentCosts& costs, const Workers& workers) {
  const int first = strides_of(lyrics, std::numeric_limits<int>::max()).begin;
  const int strides = count_of(log_probabilities) / kPhones;
  delay(log_probabilities);
  const Stretch stretch = stretch_of(first, strides, pitch, notes);
  const double start_s = std::max(lyrics.start, 0.0);
  const double end_s = std::max(start_s, std::min(lyrics.end, to_seconds(count_of(pitch))));
  const std::map<int, double> pins = usable_pins(lyrics, start_s, end_s);
  const Hearing hearing{log_probabilities.data(), stretch.onsets.data(), strides};
  const std::vector<Place> places =
      align_between(lyrics.words, pins, hearing, stretch, costs, workers);
  std::vector<Part> parts =
      parts_as_heard(lyrics.words, with_melismas(places, stretch.sung), stretch);
  pin(parts, pins);
  find_room(parts, start_s, end_s);
  Form form = form_of(lyrics.words, timed_words(lyrics.words, parts, end_s));
  std::vector<Misfit> misfits = find_misfits(lyrics.words, places, hearing, costs, stretch.sung,
                                             stretch.start_s, form.lines, workers);
  return {std::move(form), std::move(misfits)};
}

PlacedLyrics place_lyrics(const Lyrics& lyrics, const std::vector<MelRow>& bands,
                          const Curve& pitch, const std::vector<Note>& notes,
                          const Workers& workers) {
  std::vector<float> heard = hear_phones(built_in_phone_network(), {bands, pitch},
                                         strides_of(lyrics, count_of(bands)), workers);
  return place_heard(lyrics, std::move(heard), pitch, notes, {}, workers);
}

}  // namespace jondo
