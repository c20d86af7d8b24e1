#include "lyrics/misfits.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <random>
#include <utility>

#include "dsp/numbers.h"
#include "lyrics/mel_bands.h"

namespace jondo {
namespace {

// A line is held against decoys that have its own sounds in another order. A wrong line fits no
// better than they do, however clear or noisy the recording is.
constexpr int kDecoys = 4;
constexpr float kLeastLeadNats = 0.35F;   // for each sound of a line
constexpr float kLeastVerseLeadNats = 1;  // … of a whole verse, in which chance counts for less
constexpr int kFewestSounds = 10;         // fewer say too little
constexpr int kMostStrides = 3000;        // a minute; it bounds the time
constexpr double kWordlessS = 8;          // of singing; less may be an "ay", or one repeat

struct Fit {
  Span words;
  Span strides;
  int sounds = 0;  // those that the text says are sung
  int sung_strides = 0;
  std::optional<float> lead;  // nats over the decoys
};

std::vector<Fit> lines_of(const std::vector<Word>& words, const std::vector<Place>& places,
                          const std::vector<bool>& sung) {
  std::vector<Fit> fits;
  const auto counts = [](const Sound& sound) { return !sound.bracketed && !sound.silent; };
  for (int index = 0; index < count_of(words); ++index) {
    const std::vector<Sound>& sounds = words[index].sounds;
    if (words[index].line == count_of(fits)) fits.emplace_back().words.begin = index;
    fits.back().words.end = index + 1;
    fits.back().sounds += static_cast<int>(std::count_if(sounds.begin(), sounds.end(), counts));
  }
  for (int stride = 0; stride < count_of(places); ++stride) {
    if (places[stride].word == kNoWord) continue;
    Fit& fit = fits[words[places[stride].word].line];
    if (fit.strides.size() == 0) fit.strides.begin = stride;
    fit.strides.end = stride + 1;
    fit.sung_strides += sung[stride] ? 1 : 0;
  }
  return fits;
}

// The vowels change places, and so do the consonants.
std::vector<Word> decoy(std::vector<Word> line, unsigned seed) {
  std::minstd_rand random(seed);  // the same numbers everywhere, unlike std::shuffle
  for (const bool vowels : {false, true}) {
    std::vector<Sound*> seen;
    for (Word& word : line) {
      for (Sound& sound : word.sounds) {
        if (is_vowel(sound.usual) != vowels || sound.silent) continue;
        seen.push_back(&sound);
        Sound& other = *seen[random() / 256 % seen.size()];
        std::swap(sound.usual, other.usual);
        std::swap(sound.other, other.other);
      }
    }
  }
  return line;
}

float lead_of(const std::vector<Word>& line, const Hearing& hearing, AlignmentCosts costs) {
  costs.skipped_sound = costs.filler_between = costs.filler_in_line = 1e4F;  // all of it is sung
  const auto cost_of = [&](const std::vector<Word>& words) {
    float cost = 0;
    for (const Place& place : align({words.data(), count_of(words)}, hearing, costs, Workers())) {
      cost += place.misfit;
    }
    return cost;
  };
  float decoys = 0;
  for (unsigned seed = 1; seed <= kDecoys; ++seed) decoys += cost_of(decoy(line, 7919 * seed));
  return decoys / kDecoys - cost_of(line);
}

bool is_unsung(const Fit& fit) { return fit.sounds > 0 && fit.sung_strides < fit.sounds; }

// The leads and the sounds of each verse's lines, summed.
std::vector<std::pair<float, float>> of_verses(const std::vector<Word>& words,
                                               const std::vector<Fit>& fits) {
  std::vector<std::pair<float, float>> sums(words.back().verse + 1);
  for (const Fit& fit : fits) {
    auto& [lead, sounds] = sums[words[fit.words.begin].verse];
    lead += fit.lead.value_or(0);
    sounds += fit.lead ? static_cast<float>(fit.sounds) : 0;
  }
  return sums;
}

}  // namespace

std::vector<Misfit> find_misfits(const std::vector<Word>& words, const std::vector<Place>& places,
                                 const Hearing& hearing, const AlignmentCosts& costs,
                                 const std::vector<bool>& sung, double start_s,
                                 const TextLayer& lines, const Workers& workers) {
  std::vector<Fit> fits = lines_of(words, places, sung);
  workers.for_each(count_of(fits), [&](int line) {
    Fit& fit = fits[line];
    if (is_unsung(fit) || fit.sounds < kFewestSounds || fit.strides.size() > kMostStrides) return;
    fit.lead = lead_of({words.begin() + fit.words.begin, words.begin() + fit.words.end},
                       hearing.part(fit.strides), costs);
  });
  const auto verses = of_verses(words, fits);
  std::vector<Misfit> misfits;
  for (int line = 0; line < count_of(fits); ++line) {
    const Fit& fit = fits[line];
    const auto [verse_lead, verse_sounds] = verses[words[fit.words.begin].verse];
    const bool is_doubted =
        verse_lead < kLeastVerseLeadNats * verse_sounds && verse_sounds >= 4 * kFewestSounds;
    const float least = is_doubted ? kLeastVerseLeadNats : kLeastLeadNats;
    if (std::getenv("LEADS"))
      std::printf("%.3f ", fit.lead.value_or(NAN) / fit.sounds), std::fflush(stdout);
    if (is_unsung(fit)) {
      misfits.push_back({Misfit::Kind::kUnsung, line, lines[line].start});
    } else if (fit.lead && *fit.lead < least * static_cast<float>(fit.sounds)) {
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
