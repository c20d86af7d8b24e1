#include "pipeline/model_folder.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include "nn/utf8.h"
#include "nn/weights_file.h"

#ifdef _WIN32
#include <windows.h>
#endif

namespace jondo {
namespace {

namespace fs = std::filesystem;

// Empty where the variable is not set.
fs::path from_environment(const fs::path& variable) {
#ifdef _WIN32
  // Not getenv: each C runtime keeps a copy of its own, which misses what Python sets.
  std::wstring value(32768, L'\0');  // the longest that Windows allows
  value.resize(GetEnvironmentVariableW(variable.c_str(), value.data(), 32768));
  return value;
#else
  const char* value = std::getenv(variable.c_str());
  return value == nullptr ? fs::path() : fs::path(value);
#endif
}

fs::path inside(const fs::path& folder, const char* rest) {
  return folder.empty() ? folder : (folder / rest).make_preferred();
}

fs::path data_folder() {
#if defined(_WIN32)
  return from_environment("APPDATA");
#elif defined(__APPLE__)
  return inside(from_environment("HOME"), "Library/Application Support");
#else
  const fs::path chosen = from_environment("XDG_DATA_HOME");
  return chosen.is_absolute() ? chosen : inside(from_environment("HOME"), ".local/share");
#endif
}

// Well-formed UTF-8 with no control characters. Python's hosts fail on any other name.
bool is_plain_text(const std::string& text) {
  const auto is_control = [](unsigned char c) { return c < ' ' || c == 0x7F; };
  return is_utf8(text) && std::none_of(text.begin(), text.end(), is_control);
}

// Empty for a name that Windows allows and Unicode does not.
std::string name_of(const fs::path& file) {
  try {
    return file.stem().u8string();
  } catch (const std::system_error&) {
    return "";
  }
}

// Of a huge file, only enough to show that it is too large.
std::string read_bytes(const fs::path& file) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(file, error);  // fails for a pipe, which would block
  if (error) {  // Windows' own words for it are not in UTF-8
    throw std::invalid_argument("it cannot be read: " + error.default_error_condition().message());
  }
  std::string bytes(std::min<std::uintmax_t>(size, kMaxWeightsBytes + 1), '\0');
  std::ifstream stream(file, std::ios::binary);
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw std::invalid_argument("it cannot be read");
  }
  return bytes;
}

}  // namespace

fs::path model_folder() {
  const fs::path chosen = from_environment("JONDO_MODELS");
  return chosen.empty() ? inside(data_folder(), "jondo/models") : chosen;
}

std::map<std::string, fs::path> user_models() {
  std::map<std::string, fs::path> files;
  std::error_code error;  // a folder that cannot be listed holds no models
  for (fs::directory_iterator entry(model_folder(), error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = name_of(entry->path());
    if (entry->path().extension() != ".safetensors" || name.empty()) continue;
    if (name.front() != '.' && is_plain_text(name)) files[name] = entry->path();
  }
  return files;
}

SharedModel load_model(const fs::path& file) {
  try {
    return read_model(read_bytes(file));
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(file.u8string() + ": cannot be used as a model: " + error.what());
  }
}

}  // namespace jondo
