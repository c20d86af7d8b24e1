// Comparing two melodies, and the parts of it that the other studies share.
#pragma once

#include <pybind11/pybind11.h>

namespace jondo {

void bind_compare(pybind11::module_& module);

}  // namespace jondo
