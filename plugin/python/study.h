// The inner loops of jondo.compare, jondo.search and jondo.distances.
#pragma once

#include <pybind11/pybind11.h>

namespace jondo {

void bind_study(pybind11::module_& module);

}  // namespace jondo
