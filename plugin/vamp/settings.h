// The parameters and the program of one plugin, as a host sets them.
//
// A program is shorthand for values: selecting it sets them at once, and reading changes nothing.
// A preset sets those that it names, and resets the rest unless the host has just set them all.
// That is how Sonic Visualiser passes on its dialog: every parameter, and then the program.
#pragma once

#include <cstddef>
#include <optional>
#include <set>

#include "learned/model.h"
#include "pipeline/parameters.h"

namespace jondo {

// An index out of range is passed over.
class Settings {
 public:
  Settings();

  [[nodiscard]] const ParameterValues& values() const { return values_; }
  [[nodiscard]] float parameter(std::size_t index) const noexcept;
  void set_parameter(std::size_t index, float value);

  // Hosts store it with the parameters, and restore both in either order. So it is one that would
  // change none of them.
  [[nodiscard]] std::size_t current_program() const noexcept;
  void select_program(std::size_t index);
  void end_configuration() noexcept { just_set_.clear(); }  // as a program or a run does

  // Null for the default. Throws std::invalid_argument for a bad file.
  [[nodiscard]] SharedModel load_model() const;

 private:
  void restore_defaults();
  [[nodiscard]] bool is_paper() const noexcept;

  ParameterValues values_;  // of every parameter
  std::set<std::size_t> just_set_;
  std::size_t preset_ = 0;  // this and the next are places in programs()
  std::optional<std::size_t> model_;
};

}  // namespace jondo
