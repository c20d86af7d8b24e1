#include <stdexcept>
#include <string>

#include "nn/embedded.h"

namespace jondo {

std::string_view built_in_file(std::string_view name) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (name == file.name) return {reinterpret_cast<const char*>(file.bytes), file.size};
  }
  throw std::invalid_argument("no built-in weights are named " + std::string(name));
}

}  // namespace jondo
