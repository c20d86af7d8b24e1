// What a host offers as programs: the presets, the built-in models, and the user's models.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "learned/model.h"
#include "pipeline/parameters.h"

namespace jondo {

// A preset or a model: one of the last two members is set.
struct Program {
  std::string name;
  ParameterValues values;                   // those that a preset names
  std::function<SharedModel()> load_model;  // throws std::invalid_argument for a bad file
};

// The first names no value. Vamp's list is fixed, so the user's folder is listed only once.
const std::vector<Program>& programs();

}  // namespace jondo
