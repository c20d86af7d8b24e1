// The kernels for what every processor of the target has: SSE2 on x86-64, NEON on ARM.
#include "dsp/kernels_generic.h"

namespace jondo {

const Kernels& portable_kernels() {
  static constexpr Kernels kSet = generic_kernels("portable");
  return kSet;
}

}  // namespace jondo
