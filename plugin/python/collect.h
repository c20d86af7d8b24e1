// The plugins' outputs without a host: the bindings under jondo.collect.
#pragma once

#include <pybind11/pybind11.h>

namespace jondo {

void bind_collect(pybind11::module_& module);

}  // namespace jondo
