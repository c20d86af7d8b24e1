#include "learned/tracker/timbre.h"

#include <algorithm>
#include <cmath>

#include "dsp/numbers.h"

namespace jondo {
namespace {

// Between two places in the spectrum. A bin counts in part, so the sum never jumps with the pitch.
float power_between(const float* power, float low_bin, float high_bin) {
  float sum = 0;
  for (int bin = round_to_int(low_bin); bin <= round_to_int(high_bin); ++bin) {
    const auto centre = static_cast<float>(bin);
    sum += power[bin] * (std::min(centre + 0.5F, high_bin) - std::max(centre - 0.5F, low_bin));
  }
  return sum;
}

}  // namespace

Timbre measure_timbre(const float* power, float bin_hz, float pitch_hz) {
  constexpr float kLowestCentreHz = 350;
  constexpr float kTopHz = 3750;  // what a recording at 8 kHz still holds
  constexpr float kFadeHz = 400;
  constexpr float kLobeHz = 24;    // the window spreads a steady harmonic this far each way
  constexpr float kSmear = 0.03F;  // and vibrato this share of its frequency
  Timbre timbre{};
  if (pitch_hz < 2 * bin_hz) return timbre;
  for (int harmonic = 1; static_cast<float>(harmonic) * pitch_hz < kTopHz; ++harmonic) {
    const float hz = static_cast<float>(harmonic) * pitch_hz;
    const float reach = std::min(kLobeHz + kSmear * hz, pitch_hz / 2);
    const float sum = power_between(power, (hz - reach) / bin_hz, (hz + reach) / bin_hz) *
                      std::min((kTopHz - hz) / kFadeHz, 1.0F);
    const float place = std::clamp(std::log2(hz / kLowestCentreHz), 0.0F, 2.999F);
    const int band = static_cast<int>(place);
    const float upper = place - static_cast<float>(band);
    timbre[band] += sum * (1 - upper);
    timbre[band + 1] += sum * upper;
  }
  return timbre;
}

}  // namespace jondo
