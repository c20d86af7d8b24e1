// Bindings for what needs no sound: keys, spelling, and notes measured on a stored curve.
#pragma once

#include <pybind11/pybind11.h>

namespace jondo {

void bind_music(pybind11::module_& module);

}  // namespace jondo
