// UTF-8, as strictly as Unicode defines it: no overlong form, no surrogate, nothing past U+10FFFF.
#pragma once

#include <string>
#include <string_view>

namespace jondo {

bool is_utf8(std::string_view text);

// The bytes of one character.
std::string to_utf8(char32_t code);

}  // namespace jondo
