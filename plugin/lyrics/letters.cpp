#include "lyrics/letters.h"

#include <algorithm>
#include <cstddef>

#include "dsp/numbers.h"

namespace jondo {
namespace {

// The letters from U+00C0 to U+017F, and their accents as in kAccentSigns.
constexpr char32_t kFirstAccented = 0xC0;
constexpr std::string_view kBases =
    "aaaaaaeceeeeiiiidnooooo ouuuuytsaaaaaaeceeeeiiiidnooooo ouuuuyty"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
    "lllnnnnnnnnnooooooeerrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
constexpr std::string_view kAccents =
    "'' ~:  ,'' :'' : ~'' ~:  '' :'  '' ~:  ,'' :'' : ~'' ~:  '' :' :"
    "  uu  ''    ,,,,    uu    ,,  uu  ,,    ~~  uu   .    ,, '',,,, "
    "   '',,,,     uu    '',,,,''  ,,,,,,,,  ~~  uu          :''  ,, ";
constexpr std::string_view kAccentSigns = " ':~,u.";  // in the order of Accent

// Moves `at` past one character.
char32_t next_character(std::string_view text, int& at) {
  const auto first = static_cast<unsigned char>(text[at++]);
  if (first < 0x80) return first;
  if (first < 0xC0) return 0;
  const unsigned following = first < 0xE0 ? 1 : first < 0xF0 ? 2 : 3;
  char32_t code = first & (0x3FU >> following);
  for (unsigned count = 0; count < following; ++count) {
    if (at == count_of(text) || (static_cast<unsigned char>(text[at]) & 0xC0U) != 0x80) return 0;
    code = code << 6U | (static_cast<unsigned char>(text[at++]) & 0x3FU);
  }
  return code;
}

Accent combining_accent(char32_t code) {
  if (code == 0x300 || code == 0x301) return Accent::kAcute;
  if (code == 0x303) return Accent::kTilde;
  if (code == 0x306) return Accent::kBreve;
  if (code == 0x308) return Accent::kDiaeresis;
  if (code == 0x30C || code == 0x326 || code == 0x327) return Accent::kHush;
  return Accent::kNone;
}

// Its base is 0 or a space where the character is no letter.
Letter letter_of(char32_t code) {
  if (code >= 'A' && code <= 'Z') return {static_cast<char>(code - 'A' + 'a')};
  if (code >= 'a' && code <= 'z') return {static_cast<char>(code)};
  if (code >= 0x218 && code <= 0x21B) return {code < 0x21A ? 's' : 't', Accent::kHush};  // Romanian
  if (code < kFirstAccented || code >= kFirstAccented + kBases.size()) return {};
  const std::size_t index = code - kFirstAccented;
  return {kBases[index], static_cast<Accent>(kAccentSigns.find(kAccents[index]))};
}

}  // namespace

std::vector<Letter> letters_of(std::string_view text, int& open_brackets) {
  std::vector<Letter> letters;
  for (int at = 0; at < count_of(text);) {
    const int offset = at;
    const char32_t code = next_character(text, at);
    if (code == '(' || code == '[') ++open_brackets;
    if (code == ')' || code == ']') open_brackets = std::max(open_brackets - 1, 0);
    const Accent accent = combining_accent(code);
    if (accent != Accent::kNone && !letters.empty()) letters.back().accent = accent;
    const Letter letter = letter_of(code);
    if (letter.base < 'a') continue;
    letters.push_back({letter.base, letter.accent, offset, open_brackets > 0});
  }
  return letters;
}

}  // namespace jondo
