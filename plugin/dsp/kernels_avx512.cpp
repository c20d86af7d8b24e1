// The kernels for AVX-512: the spectra and the convolutions. The rest are those of AVX2, since
// their lengths are multiples of only eight, or they take little time.
#include "dsp/kernels.h"

#ifdef JONDO_HAS_AVX512

// GCC 12 warns of the undefined vectors in its own intrinsics.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#define JONDO_TARGET "avx512f,avx2,fma"
#define JONDO_VECTOR_BITS 512
#define xsimd xsimd_avx512          // NOLINT(readability-identifier-naming)
#define pocketfft pocketfft_avx512  // NOLINT(readability-identifier-naming)

#include "dsp/kernels_wide.h"

namespace jondo {

const Kernels& avx512_kernels() {
  static const Kernels kSet = [] {
    Kernels set = avx2_kernels();
    set.name = "avx512";
    set.add_power_spectra = add_power_spectra;
    set.convolve = convolve;
    set.to_terms = to_terms;
    set.convolve_terms = convolve_terms;
    return set;
  }();
  return kSet;
}

}  // namespace jondo

#endif
