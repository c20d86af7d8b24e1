#include "vamp/settings.h"

#include <algorithm>

#include "vamp/programs.h"

namespace jondo {
namespace {

float value_of(const ParameterValues& values, const char* identifier) noexcept {
  for (const auto& [name, value] : values) {
    if (name == identifier) return value;
  }
  return 0;
}

}  // namespace

Settings::Settings() { restore_defaults(); }

void Settings::restore_defaults() {
  for (const Parameter& parameter : parameters()) {
    values_[parameter.identifier] = parameter.default_value;
  }
}

float Settings::parameter(std::size_t index) const noexcept {
  return index < parameters().size() ? value_of(values_, parameters()[index].identifier) : 0;
}

void Settings::set_parameter(std::size_t index, float value) {
  if (index >= parameters().size()) return;
  const Parameter& parameter = parameters()[index];
  values_[parameter.identifier] = parameter.nearest_valid(value);
  just_set_.insert(index);
}

bool Settings::is_paper() const noexcept {
  return value_of(values_, "method") == static_cast<float>(MethodName::kPaper);
}

std::size_t Settings::current_program() const noexcept {
  if (model_ && !is_paper()) return *model_;
  const ParameterValues& named = programs()[preset_].values;
  return std::includes(values_.begin(), values_.end(), named.begin(), named.end()) ? preset_ : 0;
}

void Settings::select_program(std::size_t index) {
  if (index >= programs().size()) return;
  const Program& program = programs()[index];
  const bool is_whole = just_set_.size() == parameters().size();
  end_configuration();
  if (program.load_model) {
    model_ = index;
    // The paper's method uses no model.
    if (is_paper()) values_["method"] = static_cast<float>(MethodName::kLearned);
    return;
  }
  if (!is_whole) restore_defaults();
  for (const auto& [identifier, value] : program.values) values_[identifier] = value;
  preset_ = index;
  model_.reset();
}

SharedModel Settings::load_model() const {
  return model_ ? programs()[*model_].load_model() : nullptr;
}

}  // namespace jondo
