// Verses, lines and words, and the stages of placing them that training needs.
#pragma once

#include <pybind11/pybind11.h>

#include <map>
#include <string>

#include "lyrics/placing.h"

namespace jondo {

Lyrics to_lyrics(const std::string& text, const std::map<int, double>& pins);

// Each layer by name, as rows of start, end and text; and "misfits", as kind, line and start.
pybind11::dict to_dict(const Form& form, const std::vector<Misfit>& misfits);

void bind_form(pybind11::module_& module);

}  // namespace jondo
