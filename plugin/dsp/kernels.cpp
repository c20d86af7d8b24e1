#include "dsp/kernels.h"

#include <cstdlib>
#include <string_view>
#include <xsimd/xsimd.hpp>

namespace jondo {
namespace {

const Kernels& choose_kernels() {
#if defined(__x86_64__) || defined(_M_X64)
  const char* forced = std::getenv("JONDO_KERNELS");
  const bool portable = forced != nullptr && std::string_view(forced) == "portable";
  if (!portable && xsimd::available_architectures().has(xsimd::fma3<xsimd::avx2>())) {
    return avx2_kernels();
  }
#endif
  return portable_kernels();
}

}  // namespace

const Kernels& kernels() {
  static const Kernels& chosen = choose_kernels();
  return chosen;
}

}  // namespace jondo
