// The loop over pairs of melodies, for jondo.distances and for naming a verse.
#pragma once

#include <pybind11/pybind11.h>

namespace jondo {

void bind_distance(pybind11::module_& module);

}  // namespace jondo
