#include "vamp/report.h"

#include <cstdio>
#include <cstring>
#include <initializer_list>

#ifdef _WIN32
#include <windows.h>
#endif

namespace jondo {
namespace {

void write_error(const char* text) noexcept {
#ifdef _WIN32
  // Our C runtime is not the host's. If the host has redirected its errors, the handle behind our
  // stderr is closed, or by now another file's.
  DWORD written = 0;
  WriteFile(GetStdHandle(STD_ERROR_HANDLE), text, static_cast<DWORD>(std::strlen(text)), &written,
            nullptr);
#else
  std::fwrite(text, 1, std::strlen(text), stderr);
#endif
}

}  // namespace

void report(const char* plugin, const std::exception& error) noexcept {
  write_error("jondo");
  if (plugin != nullptr) {
    for (const char* text : {":", plugin}) write_error(text);
  }
  for (const char* text : {": ", error.what(), "\n"}) write_error(text);
}

}  // namespace jondo
