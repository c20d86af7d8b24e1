// The Latin letters of a text, whatever their case and accents.
//
// In: UTF-8, composed or not; bytes that are no UTF-8 are passed over. Out: letters from a to z.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace jondo {

// The accents that change a letter's sound.
enum class Accent : std::uint8_t { kNone, kAcute, kDiaeresis, kTilde, kHush, kBreve, kDotless };

struct Letter {
  char base = 0;
  Accent accent = Accent::kNone;  // kHush is a cedilla or a caron
  int offset = 0;                 // of its first byte
  bool bracketed = false;
};

// `open_brackets` carries over from word to word.
std::vector<Letter> letters_of(std::string_view text, int& open_brackets);

}  // namespace jondo
