#include "pitch/tracker/timbre.h"

#include <algorithm>
#include <cmath>

#include "dsp/numbers.h"

namespace jondo {

Timbre measure_timbre(const float* power, float bin_hz, float pitch_hz) {
  constexpr float kLowestCentreHz = 350;
  constexpr float kTopHz = 3600;  // what a recording at 8 kHz still holds
  Timbre timbre{};
  if (pitch_hz < 2 * bin_hz) return timbre;
  for (int harmonic = 1; static_cast<float>(harmonic) * pitch_hz < kTopHz; ++harmonic) {
    const float hz = static_cast<float>(harmonic) * pitch_hz;
    const int bin = round_to_int(hz / bin_hz);
    const float sum = power[bin - 1] + power[bin] + power[bin + 1];
    const float place = std::clamp(std::log2(hz / kLowestCentreHz), 0.0F, 2.999F);
    const int band = static_cast<int>(place);
    const float upper = place - static_cast<float>(band);
    timbre[band] += sum * (1 - upper);
    timbre[band + 1] += sum * upper;
  }
  return timbre;
}

}  // namespace jondo
