// Reads a safetensors file, which may come from anywhere and so is trusted in nothing.
//
// In: the file's bytes. Out: its metadata, and its tensors of 16-bit or 32-bit floats by name.
// Once check_all_taken passes, the safetensors library too accepts the file, and reads the same.
// Every fault throws std::invalid_argument, with the cause in plain words.
#pragma once

#include <cstddef>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace jondo {

class JsonCursor;

constexpr std::size_t kMaxWeightsBytes = std::size_t{8} << 20;

struct Tensor {
  std::vector<int> shape;
  std::vector<float> values;  // the last axis varies fastest
};

class WeightsFile {
 public:
  static constexpr int kAnySize = -1;

  // `bytes` must outlive this.
  explicit WeightsFile(std::string_view bytes);

  // Empty where the file has no such key.
  [[nodiscard]] std::string metadata(const std::string& key) const;

  // The tensor of this name, which must have this shape and finite values. Each is taken once.
  Tensor take(const std::string& name, const std::vector<int>& shape);

  // Refuses a file unless its reader took every tensor, and with them every byte of data once.
  void check_all_taken() const;

 private:
  struct Entry {
    std::string type;
    std::vector<int> shape;
    std::vector<int> offsets;  // first byte, and one past the last
  };

  static Entry read_entry(JsonCursor& header, const std::string& name);

  std::string_view data_;
  std::map<std::string, std::string> metadata_;
  std::map<std::string, Entry> entries_;
  std::multimap<int, int> taken_;  // the offsets of each tensor that has left entries_
};

// What `build` makes of a file of this format, which must use all of its tensors.
template <typename Build>
auto read_whole(std::string_view bytes, const char* format, Build build) {
  // Users store models, so a new version keeps a reader for this one, and its inputs unchanged.
  constexpr const char* kVersion = "1";
  WeightsFile file(bytes);
  if (file.metadata("format") != format) {
    throw std::invalid_argument("it holds weights, but not those of a jondo model");
  }
  if (file.metadata("format_version") != kVersion) {
    throw std::invalid_argument("its format version is unknown: it needs a newer jondo");
  }
  auto built = build(file);
  file.check_all_taken();
  return built;
}

}  // namespace jondo
