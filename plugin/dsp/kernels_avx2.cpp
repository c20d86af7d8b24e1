// The only file built with AVX2 and FMA. The linker keeps one copy of each inline function, so
// pocketfft gets a namespace of its own here, and the build links this object last.
#if defined(__x86_64__) || defined(_M_X64)

#define pocketfft pocketfft_avx2  // NOLINT(readability-identifier-naming)
#include "dsp/kernels_generic.h"

namespace jondo {

const Kernels& avx2_kernels() {
  static constexpr Kernels kSet = generic_kernels("avx2");
  return kSet;
}

}  // namespace jondo

#endif
