// Vamp has no way to report a failure, so its cause goes to the host's standard error.
#pragma once

#include <exception>

namespace jondo {

// Such as "jondo:notes: needs one or two channels". `plugin` is null for the library itself.
void report(const char* plugin, const std::exception& error) noexcept;

}  // namespace jondo
