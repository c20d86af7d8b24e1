// The folder in which a user keeps models, so that Vamp hosts offer them.
//
// In: the environment and the disk. Out: the folder, the models' names and files, and a model.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "learned/model.h"

namespace jondo {

// JONDO_MODELS, or else jondo/models in the system's place for a user's data. It need not exist.
// Empty where the environment names no home.
std::filesystem::path model_folder();

// Its .safetensors files, unread, by their stems in UTF-8. A hidden file is left out, and so is one
// whose name a host could not show.
std::map<std::string, std::filesystem::path> user_models();

// Throws std::invalid_argument, with the file and the cause.
SharedModel load_model(const std::filesystem::path& file);

}  // namespace jondo
