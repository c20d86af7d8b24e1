// The learned stages one by one, for training and for the tests against PyTorch.
#pragma once

#include <pybind11/pybind11.h>

namespace jondo {

void bind_stages(pybind11::module_& module);

}  // namespace jondo
