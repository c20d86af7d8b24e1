// The sounds that the phone network tells apart: those of Andalusian Spanish, and a rest.
#pragma once

#include <cstdint>
#include <string_view>

namespace jondo {

// One letter for each, in the order of the network's outputs. "_" is a rest, "c" is the sound of
// ch, "j" that of the Spanish j, and "y" that of y and ll. "s" stands for z too, and "r" for rr.
inline constexpr std::string_view kPhoneLetters = "_aeiouptkbdgfsjcmnlry";
constexpr int kPhones = kPhoneLetters.size();

using Phone = std::uint8_t;

constexpr Phone phone(char letter) { return static_cast<Phone>(kPhoneLetters.find(letter)); }
constexpr Phone kRest = phone('_');
constexpr bool is_vowel(Phone it) { return it >= phone('a') && it <= phone('u'); }

}  // namespace jondo
