// The files of models/, which the build puts into the library (see cmake/embed.cmake).
#pragma once

#include <cstddef>
#include <vector>

namespace jondo {

struct EmbeddedFile {
  const char* name;  // without folder or suffix
  const unsigned char* bytes;
  std::size_t size;
};

// In the order of their names.
const std::vector<EmbeddedFile>& embedded_files();

}  // namespace jondo
