#include "lyrics/misfits.h"

#include <algorithm>

#include "dsp/numbers.h"
#include "lyrics/mel_bands.h"

namespace jondo {
namespace {

constexpr float kUnlikeNats = 2.6F;  // the mean misfit of a line's sounds
constexpr int kFewestSounds = 6;     // fewer say too little
constexpr double kWordlessS = 8;     // of singing; less may be an "ay", or one repeat

struct Fit {
  int sounds = 0;  // those that the text says are sung
  int heard = 0;
  float misfit = 0;  // summed over those heard
  int sung_strides = 0;
};

std::vector<Fit> fit_of_lines(const std::vector<Word>& words, const std::vector<Place>& places,
                              const std::vector<bool>& sung) {
  std::vector<Fit> fits(words.back().line + 1);
  const auto counts = [](const Sound& sound) { return !sound.bracketed && !sound.silent; };
  for (const Word& word : words) {
    fits[word.line].sounds +=
        static_cast<int>(std::count_if(word.sounds.begin(), word.sounds.end(), counts));
  }
  // Each sound counts once, however long it is held.
  for (int begin = 0, end = 0; begin < count_of(places); begin = end) {
    const Place& place = places[begin];
    float misfit = 0;
    int sung_strides = 0;
    for (; end < count_of(places) && places[end].word == place.word &&
           places[end].sound == place.sound;
         ++end) {
      misfit += places[end].misfit;
      sung_strides += sung[end] ? 1 : 0;
    }
    if (place.word == kNoWord) continue;
    const Word& word = words[place.word];
    if (word.sounds.empty() || !counts(word.sounds[place.sound])) continue;
    Fit& fit = fits[word.line];
    ++fit.heard;
    fit.misfit += misfit / static_cast<float>(end - begin);
    fit.sung_strides += sung_strides;
  }
  return fits;
}

}  // namespace

std::vector<Misfit> find_misfits(const std::vector<Word>& words, const std::vector<Place>& places,
                                 const std::vector<bool>& sung, double start_s,
                                 const TextLayer& lines) {
  std::vector<Misfit> misfits;
  const std::vector<Fit> fits = fit_of_lines(words, places, sung);
  for (int line = 0; line < count_of(fits); ++line) {
    const Fit& fit = fits[line];
    if (fit.sounds > 0 && fit.sung_strides < fit.sounds) {
      misfits.push_back({Misfit::Kind::kUnsung, line, lines[line].start});
    } else if (fit.heard >= kFewestSounds &&
               fit.misfit > kUnlikeNats * static_cast<float>(fit.heard)) {
      misfits.push_back({Misfit::Kind::kUnlike, line, lines[line].start});
    }
  }

  int first = 0;
  int wordless = 0;
  for (int stride = 0; stride <= count_of(places); ++stride) {
    const bool ended = stride == count_of(places);
    if (!ended && places[stride].word == kNoWord) {
      if (sung[stride] && wordless++ == 0) first = stride;
      continue;
    }
    if (to_seconds(wordless * kPhoneStride) > kWordlessS) {
      const int line = ended ? count_of(fits) : words[places[stride].word].line;
      misfits.push_back(
          {Misfit::Kind::kWordless, line, start_s + to_seconds(first * kPhoneStride)});
    }
    wordless = 0;
  }
  std::stable_sort(misfits.begin(), misfits.end(),
                   [](const Misfit& a, const Misfit& b) { return a.line < b.line; });
  return misfits;
}

}  // namespace jondo
