// The kernels for AVX2 with FMA.
//
// The linker keeps one copy of each inline function, from whichever file it meets first. So no
// function that holds AVX2 may share its name with one in another file, or an older processor could
// run it. This file therefore gets no compiler flag: AVX2 is switched on only after the standard
// library is read, and only for code with "avx2" in its name. tests/native checks that.
#if defined(__x86_64__) || defined(_M_X64)

// All that xsimd and pocketfft include.
#include <immintrin.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <limits>
#include <memory>
#include <new>
#include <numeric>
#include <ostream>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>
#include <xsimd/config/xsimd_config.hpp>

#include "dsp/kernels.h"

// xsimd reads the instruction set from the compiler's flags, so it has to be told.
#undef XSIMD_WITH_SSE3
#undef XSIMD_WITH_SSSE3
#undef XSIMD_WITH_SSE4_1
#undef XSIMD_WITH_SSE4_2
#undef XSIMD_WITH_AVX
#undef XSIMD_WITH_AVX2
#undef XSIMD_WITH_FMA3_AVX
#undef XSIMD_WITH_FMA3_AVX2
#define XSIMD_WITH_SSE3 1
#define XSIMD_WITH_SSSE3 1
#define XSIMD_WITH_SSE4_1 1
#define XSIMD_WITH_SSE4_2 1
#define XSIMD_WITH_AVX 1
#define XSIMD_WITH_AVX2 1
#define XSIMD_WITH_FMA3_AVX 1
#define XSIMD_WITH_FMA3_AVX2 1

#define xsimd xsimd_avx2          // NOLINT(readability-identifier-naming)
#define pocketfft pocketfft_avx2  // NOLINT(readability-identifier-naming)

// MSVC takes the vector instructions with no such switch.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#elif defined(__GNUC__)
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#include "dsp/kernels_generic.h"

#if defined(__clang__)
#pragma clang attribute pop
#elif defined(__GNUC__)
#pragma GCC pop_options
#endif

namespace jondo {

const Kernels& avx2_kernels() {
  static constexpr Kernels kSet = generic_kernels("avx2");
  return kSet;
}

}  // namespace jondo

#endif
