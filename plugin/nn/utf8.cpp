#include "nn/utf8.h"

#include <array>

namespace jondo {

// A sequence is sound if it is the one that its character would be written as.
bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text.front());
    const int tail_bytes = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    const std::string_view bytes = text.substr(0, 1 + tail_bytes);
    char32_t code = lead & (0x7FU >> tail_bytes);
    for (const char byte : bytes.substr(1)) code = code << 6 | (byte & 0x3F);
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (surrogate || code > 0x10FFFF || to_utf8(code) != bytes) return false;
    text.remove_prefix(bytes.size());
  }
  return true;
}

std::string to_utf8(char32_t code) {
  constexpr std::array<char32_t, 4> kLeads = {0, 0xC0, 0xE0, 0xF0};
  const int tail_bytes = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  std::string bytes(1, static_cast<char>(kLeads[tail_bytes] | code >> 6 * tail_bytes));
  for (int left = tail_bytes - 1; left >= 0; --left) {
    bytes += static_cast<char>(0x80 | (code >> 6 * left & 0x3F));
  }
  return bytes;
}

}  // namespace jondo
