#include "lyrics/decoys.h"

#include <random>
#include <utility>

#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr int kFewestChanges = 6;  // sounds that a decoy changes; fewer say too little

// In each line the vowels change places, and so do the consonants.
std::vector<Word> decoy_of(std::vector<Word> words, unsigned seed) {
  std::minstd_rand random(seed);  // the same numbers everywhere, unlike std::shuffle
  for (const bool vowels : {false, true}) {
    std::vector<Sound*> seen;
    int line = 0;
    for (Word& word : words) {
      if (std::exchange(line, word.line) != word.line) seen.clear();
      for (Sound& sound : word.sounds) {
        if (is_vowel(sound.usual) != vowels || sound.silent) continue;
        seen.push_back(&sound);
        Sound& other = *seen[random() / 256 % seen.size()];
        std::swap(sound.usual, other.usual);
        std::swap(sound.other, other.other);
      }
    }
  }
  return words;
}

int changes(const std::vector<Word>& words, const std::vector<Word>& decoy) {
  int count = 0;
  for (int word = 0; word < count_of(words); ++word) {
    for (int at = 0; at < count_of(words[word].sounds); ++at) {
      const Sound& sound = words[word].sounds[at];
      count += !sound.bracketed && sound.usual != decoy[word].sounds[at].usual ? 1 : 0;
    }
  }
  return count;
}

}  // namespace

std::optional<float> lead_over_decoys(const std::vector<Word>& words, const Hearing& hearing,
                                      const AlignmentCosts& costs, int decoys) {
  const auto misfit_of = [&](const std::vector<Word>& text) {
    float misfit = 0;
    for (const Place& place : align({text.data(), count_of(text)}, hearing, costs, Workers())) {
      misfit += place.misfit;
    }
    return misfit;
  };
  float of_decoys = 0;
  int changed = 0;
  for (int number = 1; number <= decoys; ++number) {
    const std::vector<Word> decoy = decoy_of(words, 7919U * number);
    changed += changes(words, decoy);
    of_decoys += misfit_of(decoy) / static_cast<float>(decoys);
  }
  if (changed < kFewestChanges * decoys || of_decoys <= 0) return {};
  return 1 - misfit_of(words) / of_decoys;
}

}  // namespace jondo
