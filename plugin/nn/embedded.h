// The files of models/, which the build puts into the library (see cmake/embed.cmake).
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace jondo {

struct EmbeddedFile {
  const char* name;  // without folder or suffix
  const unsigned char* bytes;
  std::size_t size;
};

// In the order of their names.
const std::vector<EmbeddedFile>& embedded_files();

// The bytes of models/NAME.safetensors. Throws std::invalid_argument where there is none.
std::string_view built_in_file(std::string_view name);

}  // namespace jondo
