#include "dsp/kernels.h"

#include <cstdlib>
#include <string_view>
#include <xsimd/xsimd.hpp>

namespace jondo {
namespace {

const Kernels& choose_kernels() {
  const std::vector<const Kernels*> sets = runnable_kernels();
  const char* forced = std::getenv("JONDO_KERNELS");
  for (const Kernels* set : sets) {
    if (forced != nullptr && std::string_view(forced) == set->name) return *set;
  }
  return *sets.front();
}

}  // namespace

std::vector<const Kernels*> runnable_kernels() {
  std::vector<const Kernels*> sets;
#if defined(__x86_64__) || defined(_M_X64)
  if (xsimd::available_architectures().has(xsimd::fma3<xsimd::avx2>())) {
#ifdef JONDO_HAS_AVX512
    // Unlike xsimd, this also asks whether the system saves the wide registers.
    if (__builtin_cpu_supports("avx512f")) sets.push_back(&avx512_kernels());
#endif
    sets.push_back(&avx2_kernels());
  }
#endif
  sets.push_back(&portable_kernels());
  return sets;
}

const Kernels& kernels() {
  static const Kernels& chosen = choose_kernels();
  return chosen;
}

}  // namespace jondo
