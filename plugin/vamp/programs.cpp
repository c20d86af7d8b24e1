#include "vamp/programs.h"

#include <algorithm>

#include "pipeline/model_folder.h"

namespace jondo {
namespace {

std::vector<Program> find_programs() {
  std::vector<Program> all = {
      {"Voice and guitar", {}, nullptr},
      {"A cappella", {{"a-cappella", 1.0F}}, nullptr},
      {"The paper's method", {{"method", static_cast<float>(MethodName::kPaper)}}, nullptr},
  };
  for (const std::string& name : built_in_model_names()) {
    all.push_back({name, {}, [&name] { return read_model(built_in_file(name)); }});
  }
  // A bad file is listed too, and refused when it is used. Hosts pass over a program that they do
  // not know, so a stored transform would otherwise get the default model in silence.
  for (const auto& model : user_models()) {
    const auto same_name = [&](const Program& other) { return other.name == model.first; };
    if (std::any_of(all.begin(), all.end(), same_name)) continue;
    all.push_back({model.first, {}, [file = model.second] { return load_model(file); }});
  }
  return all;
}

}  // namespace

const std::vector<Program>& programs() {
  static const std::vector<Program> kPrograms = find_programs();
  return kPrograms;
}

}  // namespace jondo
