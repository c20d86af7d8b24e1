// The generic kernels, built for instructions that not every x86-64 processor has.
//
// The linker keeps one copy of each inline function, from whichever file it meets first. So no
// function that holds such instructions may share its name with one in another file, or an older
// processor could run it. The including file therefore gets no compiler flag: they are switched on
// only after the standard library is read, and only for code with the set's name in its own.
// tests/native checks that.
//
// The including file defines JONDO_TARGET, as the compiler names the instructions, and
// JONDO_VECTOR_BITS. It also gives the namespaces xsimd and pocketfft names of its own.
#pragma once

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

#if JONDO_VECTOR_BITS == 512
#undef XSIMD_WITH_AVX512F
#define XSIMD_WITH_AVX512F 1
#endif

// A plain #pragma would not expand JONDO_TARGET.
#define JONDO_QUOTED_PRAGMA(text) _Pragma(#text)
#define JONDO_PRAGMA(text) JONDO_QUOTED_PRAGMA(text)

// MSVC takes the vector instructions with no such switch.
#if defined(__clang__)
JONDO_PRAGMA(clang attribute push(__attribute__((target(JONDO_TARGET))), apply_to = function))
#elif defined(__GNUC__)
#pragma GCC push_options
JONDO_PRAGMA(GCC target(JONDO_TARGET))
#endif

#include "dsp/kernels_generic.h"

#if defined(__clang__)
#pragma clang attribute pop
#elif defined(__GNUC__)
#pragma GCC pop_options
#endif
