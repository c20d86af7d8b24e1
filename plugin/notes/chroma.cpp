#include "notes/chroma.h"

#include <cmath>
#include <numeric>

#include "pitch/curve.h"

namespace jondo {

void FineChroma::add(const std::vector<SpectralPeak>& peaks) {
  constexpr float kLowestCents = -3000;  // 78 Hz, just under the guitar
  constexpr float kHighestCents = 2600;  // 2 kHz; above it are only high harmonics
  for (const SpectralPeak& peak : peaks) {
    if (peak.cents < kLowestCents || peak.cents > kHighestCents) continue;
    magnitudes_[wrapped(round_to_int(peak.cents * kSteps / 1200), kSteps)] += peak.magnitude;
  }
}

void FineChroma::add(const FineChroma& other) {
  for (int step = 0; step < kSteps; ++step) magnitudes_[step] += other.magnitudes_[step];
}

PitchClasses FineChroma::pitch_classes(float tuning_hz) const {
  PitchClasses classes{};
  const double total = std::accumulate(magnitudes_.begin(), magnitudes_.end(), 0.0);
  if (total <= 0) {
    classes.fill(1.0F / 12);
    return classes;
  }
  for (int step = 0; step < kSteps; ++step) {
    const double semitones = 12.0 * step / kSteps - to_cents(tuning_hz) / 100;
    classes[wrapped(static_cast<int>(std::floor(semitones + 0.5)), 12)] +=
        static_cast<float>(magnitudes_[step] / total);
  }
  return classes;
}

}  // namespace jondo
