// The one table of parameters. The plugins, Python and the command line all follow from it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "stages/options.h"

namespace jondo {

struct Parameter {
  const char* identifier;
  const char* name;
  const char* description;
  const char* unit;
  float minimum;
  float maximum;
  float default_value;
  void (*apply)(Options& options, float value);
  std::vector<std::string> value_names{};  // for a choice, which takes whole numbers
  bool is_switch = false;
  float lowest_manual = 0;  // where positive: 0 means automatic, and other values start here

  // The closest value that the parameter takes; the default for NaN.
  [[nodiscard]] float nearest_valid(float value) const;
};

const std::vector<Parameter>& parameters();

using ParameterValues = std::map<std::string, float>;

// Absent values take their defaults. Throws std::invalid_argument for an empty pitch range.
Options resolve_options(const ParameterValues& values);

}  // namespace jondo
