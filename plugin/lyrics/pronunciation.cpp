#include "lyrics/pronunciation.h"

#include <algorithm>
#include <string>

#include "dsp/numbers.h"
#include "lyrics/letters.h"

namespace jondo {
namespace {

// Common words of letras whose i or u is a syllable, for texts that are typed with no accents.
// They are listed without a last n or s.
constexpr std::string_view kWithHiatus =
    " ahi alegria andalucia agonia almeria bahia caia caido compania creia cria debia decia dia"
    " dormia fantasia fria frio habia maria mia mio moria nacio oi oia oido oir pai podia ponia"
    " queria querio reir rio rocio romeria sabia salia sentia sentio sombrio tenia tia tio"
    " todavia traia vacia vacio valia veia venia via vivia volvia ";

bool is_one_of(char letter, std::string_view set) { return set.find(letter) != set.npos; }

bool lacks_its_accent(const std::vector<Letter>& letters) {
  std::string word = " ";
  for (const Letter& letter : letters) {
    if (letter.accent == Accent::kAcute) return false;
    word += letter.base;
  }
  if (is_one_of(word.back(), "ns")) word.pop_back();
  return kWithHiatus.find(word + ' ') != kWithHiatus.npos;
}

struct Reading {
  std::string_view phones;  // the usual one, and perhaps another
  int letters = 1;
};

Reading read_vowel(const Letter& letter) {
  if (letter.accent == Accent::kDotless) return {"ie"};
  const bool fronted = letter.accent == Accent::kDiaeresis;
  if (letter.base == 'o' && fronted) return {"oe"};
  if (letter.base == 'u' && fronted) return {"ui"};
  return {kPhoneLetters.substr(phone(letter.base), 1)};
}

Reading read(const std::vector<Letter>& letters, int at) {
  const auto base = [&](int index) {
    return index < count_of(letters) ? letters[index].base : ' ';
  };
  const Letter& letter = letters[at];
  const char next = base(at + 1);
  const bool soft = is_one_of(next, "ei");
  const bool mute_u =
      next == 'u' && letters[at + 1].accent == Accent::kNone && is_one_of(base(at + 2), "ei");
  if (is_one_of(letter.base, "aeiou")) return read_vowel(letter);
  if (letter.accent == Accent::kHush && is_one_of(letter.base, "csz")) return {"cs"};
  switch (letter.base) {
    case 'c':
      if (next == 'h') return {"cj", 2};
      return {soft ? "sc" : "kc"};
    case 'g':
      if (letter.accent == Accent::kBreve) return {"yg"};
      if (mute_u) return {"g", 2};
      return {soft ? "jg" : "g"};
    case 'q':
      return {"k", mute_u ? 2 : 1};
    case 'l':
      return next == 'l' ? Reading{"yl", 2} : Reading{"l"};
    case 'r':
      return {"r", next == 'r' ? 2 : 1};
    case 'y':
      return {is_one_of(next, "aeiou") ? "yi" : "i"};
    case 'h':
      return {"j"};
    case 'j':
      return {"jy"};
    case 'v':
      return {"bf"};
    case 'w':
      return {"ub"};
    case 'x':
      return {"sk"};
    case 'z':
      return {"sd"};
    default:
      return {kPhoneLetters.substr(phone(letter.base), 1)};
  }
}

// Whether two consonants open a syllable together, as in "padre" and "habla".
bool is_cluster(const Sound& first, const Sound& second) {
  const char letter = kPhoneLetters[first.usual];
  if (second.usual == phone('r')) return is_one_of(letter, "pbfkgtd");
  return second.usual == phone('l') && is_one_of(letter, "pbfkg");
}

// Each run of vowels holds a syllable for each strong one, or else one for its last.
// On entry, `glide` marks the weak vowels.
void find_syllables(std::vector<Sound>& sounds) {
  const int count = count_of(sounds);
  const auto vowel_at = [&](int at) { return at >= 0 && at < count && is_vowel(sounds[at].usual); };
  int last_vowel = -1;
  for (int first = 0; first < count; ++first) {
    if (!vowel_at(first)) continue;
    int end = first;
    while (vowel_at(end)) ++end;
    const auto is_glide = [](const Sound& sound) { return sound.glide; };
    if (std::all_of(&sounds[first], &sounds[end - 1] + 1, is_glide)) sounds[end - 1].glide = false;
    if (last_vowel >= 0) {
      const bool two = first - 2 > last_vowel && is_cluster(sounds[first - 2], sounds[first - 1]);
      sounds[first - (two ? 2 : 1)].starts_syllable = true;
    }
    bool has_nucleus = false;
    for (int at = first; at < end; ++at) {
      if (sounds[at].glide) continue;
      if (has_nucleus) sounds[sounds[at - 1].glide ? at - 1 : at].starts_syllable = true;
      has_nucleus = true;
    }
    last_vowel = end - 1;
    first = end;
  }
  if (count > 0) sounds.front().starts_syllable = true;
}

}  // namespace

std::vector<Sound> pronounce(std::string_view word, int& open_brackets) {
  const std::vector<Letter> letters = letters_of(word, open_brackets);
  const bool hiatus = lacks_its_accent(letters);
  std::vector<Sound> sounds;
  for (int at = 0; at < count_of(letters);) {
    const Letter& letter = letters[at];
    const Reading reading = read(letters, at);
    Sound sound{phone(reading.phones.front()), phone(reading.phones.back()), letter.offset};
    sound.silent = letter.base == 'h' || (letter.base == 'g' && letter.accent == Accent::kBreve);
    sound.bracketed = letter.bracketed;
    const bool stressed = letter.accent == Accent::kAcute || (hiatus && letter.base == 'i');
    sound.glide = (sound.usual == phone('i') || sound.usual == phone('u')) && !stressed;
    sounds.push_back(sound);
    at += reading.letters;
  }
  find_syllables(sounds);
  return sounds;
}

}  // namespace jondo
