// The stages of placing words, one by one, for training/words.
#pragma once

#include <pybind11/pybind11.h>

namespace jondo {

void bind_phones(pybind11::module_& module);

}  // namespace jondo
