// The kernels for AVX2 with FMA.
#if defined(__x86_64__) || defined(_M_X64)

#define JONDO_TARGET "avx2,fma"
#define JONDO_VECTOR_BITS 256
#define xsimd xsimd_avx2          // NOLINT(readability-identifier-naming)
#define pocketfft pocketfft_avx2  // NOLINT(readability-identifier-naming)

#include "dsp/kernels_wide.h"

namespace jondo {

const Kernels& avx2_kernels() {
  static constexpr Kernels kSet = generic_kernels("avx2");
  return kSet;
}

}  // namespace jondo

#endif
