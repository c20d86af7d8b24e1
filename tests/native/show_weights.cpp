// What the reader finds in the small files that tests/weights_files.py writes.
//
//   show_weights FILE...    prints, for each file, its content as JSON, or the cause of its refusal
#include <cstdio>
#include <fstream>
#include <iterator>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "nn/weights_file.h"

namespace jondo {
namespace {

using std::string_literals::operator""s;

template <typename Item>
std::string listed(const std::vector<Item>& items) {
  std::ostringstream text;
  text.precision(17);
  for (const Item& item : items) text << (text.tellp() > 0 ? "," : "") << +item;
  return "[" + text.str() + "]";
}

// The bytes of two texts, then the shape and the values of three tensors.
std::string content(std::string_view bytes) {
  const std::string odd_name = "\"\\/\n\0ñ€𝄞"s;
  WeightsFile file(bytes);
  std::string found;
  for (const std::string& key : {"note"s, odd_name}) {
    const std::string text = file.metadata(key);
    found += "," + listed(std::vector<unsigned char>(text.begin(), text.end()));
  }
  for (const std::string& name : {"row"s, "grid"s, odd_name}) {
    const Tensor tensor =
        file.take(name, std::vector<int>(name == "grid" ? 2 : 1, WeightsFile::kAnySize));
    found += "," + listed(tensor.shape) + "," + listed(tensor.values);
  }
  file.check_all_taken();
  return "[" + found.substr(1) + "]";
}

}  // namespace
}  // namespace jondo

int main(int count, char** arguments) {
  for (int i = 1; i < count; ++i) {
    std::ifstream file(arguments[i], std::ios::binary);
    std::vector<char> bytes(std::istreambuf_iterator<char>(file), {});
    bytes.shrink_to_fit();  // so that a read past the end is seen
    try {
      std::puts(jondo::content({bytes.data(), bytes.size()}).c_str());
    } catch (const std::invalid_argument& error) {
      std::puts(error.what());
    }
  }
}
