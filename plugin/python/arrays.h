// Between numpy arrays and the core's vectors.
#pragma once

#include <pybind11/numpy.h>

#include <memory>
#include <utility>
#include <vector>

namespace jondo {

using FloatArray = pybind11::array_t<float, pybind11::array::c_style | pybind11::array::forcecast>;

inline std::vector<float> to_vector(const FloatArray& array) {
  return {array.data(), array.data() + array.size()};
}

// Hands the memory over to numpy, with no copy.
inline FloatArray to_array(std::vector<float> values) {
  auto owned = std::make_unique<std::vector<float>>(std::move(values));
  const auto size = static_cast<pybind11::ssize_t>(owned->size());
  const float* data = owned->data();
  const pybind11::capsule owner(owned.release(),
                                [](void* held) { delete static_cast<std::vector<float>*>(held); });
  return FloatArray(size, data, owner);
}

}  // namespace jondo
