#include "nn/weights_file.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <set>
#include <stdexcept>

#include "nn/json_cursor.h"

namespace jondo {
namespace {

constexpr std::size_t kLengthBytes = 8;
constexpr std::size_t kMaxHeaderBytes = std::size_t{1} << 20;

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i > 0; --i) {
    value = value << 8 | static_cast<unsigned char>(bytes[i - 1]);
  }
  return value;
}

// A name from the file, made fit for a message.
[[noreturn]] void refuse_tensor(const std::string& name, const std::string& cause) {
  std::string shown = name.substr(0, 60);
  std::replace_if(shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  throw std::invalid_argument("the tensor " + shown + " " + cause);
}

bool fits(const std::vector<int>& shape, const std::vector<int>& wanted) {
  return std::equal(shape.begin(), shape.end(), wanted.begin(), wanted.end(),
                    [](int size, int want) {
                      return size > 0 && (want == WeightsFile::kAnySize || size == want);
                    });
}

// IEEE 754, in 2 or 4 bytes.
float float_of(std::string_view bytes) {
  const auto bits = static_cast<std::uint32_t>(little_endian(bytes));
  float value = 0;
  if (bytes.size() == sizeof value) {
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }
  const int exponent = static_cast<int>(bits >> 10 & 31);
  if (exponent == 31) return std::numeric_limits<float>::quiet_NaN();  // or an infinity
  const auto mantissa = static_cast<float>((bits & 1023) + (exponent > 0 ? 1024 : 0));
  value = std::ldexp(mantissa, std::max(exponent, 1) - 25);
  return bits >> 15 == 0 ? value : -value;
}

}  // namespace

WeightsFile::WeightsFile(std::string_view bytes) {
  if (bytes.size() > kMaxWeightsBytes) {
    throw std::invalid_argument("it is larger than the limit of " +
                                std::to_string(kMaxWeightsBytes >> 20) + " MB");
  }
  const std::uint64_t header_size = little_endian(bytes.substr(0, kLengthBytes));
  const std::size_t first = bytes.find_first_not_of(" \t\r\n", kLengthBytes);
  if (first == std::string_view::npos || bytes[first] != '{' || header_size > kMaxHeaderBytes) {
    throw std::invalid_argument("it is not a safetensors file");
  }
  if (header_size > bytes.size() - kLengthBytes) throw std::invalid_argument("it is cut short");
  data_ = bytes.substr(kLengthBytes + header_size);

  JsonCursor header(bytes.substr(kLengthBytes, header_size));
  std::set<std::string> names;
  header.object([&](const std::string& name) {
    if (!names.insert(name).second) refuse_tensor(name, "is there twice");
    if (name != "__metadata__") {
      entries_[name] = read_entry(header, name);
    } else if (!header.accept_null()) {
      header.object([&](const std::string& key) { metadata_[key] = header.string(); });
    }
  });
  header.expect_end();
}

// The library passes over a key that it does not know, but one could change what the bytes mean.
WeightsFile::Entry WeightsFile::read_entry(JsonCursor& header, const std::string& name) {
  constexpr const char* kWrongKeys = "must have just one dtype, shape and data_offsets";
  std::set<std::string> awaited = {"dtype", "shape", "data_offsets"};
  Entry entry;
  header.object([&](const std::string& key) {
    if (awaited.erase(key) == 0) refuse_tensor(name, kWrongKeys);
    if (key == "dtype") {
      entry.type = header.string();
    } else {
      (key == "shape" ? entry.shape : entry.offsets) = header.numbers();
    }
  });
  if (!awaited.empty()) refuse_tensor(name, kWrongKeys);
  return entry;
}

std::string WeightsFile::metadata(const std::string& key) const {
  const auto found = metadata_.find(key);
  return found == metadata_.end() ? "" : found->second;
}

Tensor WeightsFile::take(const std::string& name, const std::vector<int>& shape) {
  const auto node = entries_.extract(name);
  if (node.empty()) refuse_tensor(name, "is missing");
  const Entry& entry = node.mapped();
  if (entry.type != "F32" && entry.type != "F16") {
    refuse_tensor(name, "does not hold 16-bit or 32-bit floats");
  }
  const int value_bytes = entry.type == "F32" ? 4 : 2;
  if (!fits(entry.shape, shape)) refuse_tensor(name, "has the wrong shape");
  double size_bytes = value_bytes;  // a double, since the file's sizes may overflow any integer
  for (const int size : entry.shape) size_bytes *= size;
  if (entry.offsets.size() != 2 || entry.offsets[1] - entry.offsets[0] != size_bytes) {
    refuse_tensor(name, "does not have the size of its shape");
  }
  if (static_cast<std::size_t>(entry.offsets[1]) > data_.size()) {
    throw std::invalid_argument("it is cut short");
  }
  taken_.emplace(entry.offsets[0], entry.offsets[1]);

  Tensor tensor{entry.shape, {}};
  tensor.values.reserve(static_cast<std::size_t>(size_bytes) / value_bytes);
  for (int at = entry.offsets[0]; at < entry.offsets[1]; at += value_bytes) {
    const float value = float_of(data_.substr(at, value_bytes));
    if (!std::isfinite(value)) refuse_tensor(name, "holds a value that is not a number");
    tensor.values.push_back(value);
  }
  return tensor;
}

void WeightsFile::check_all_taken() const {
  if (!entries_.empty()) refuse_tensor(entries_.begin()->first, "is not part of this network");
  int reached = 0;
  for (const auto& [first, end] : taken_) {
    if (first < reached) throw std::invalid_argument("its tensors overlap");
    if (first > reached) throw std::invalid_argument("it has bytes that belong to no tensor");
    reached = end;
  }
  if (static_cast<std::size_t>(reached) < data_.size()) {
    throw std::invalid_argument("it goes on after its last tensor");
  }
}

}  // namespace jondo
