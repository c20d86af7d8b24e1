#include "stages/chroma.h"

#include <cmath>
#include <numeric>

#include "music/curve.h"

namespace jondo {

void FineChroma::add(const std::vector<SpectralPeak>& peaks) {
  constexpr float kLowestCents = -3000;  // 78 Hz, just under the guitar
  constexpr float kHighestCents = 2600;  // 2 kHz; above it are only high harmonics
  for (const SpectralPeak& peak : peaks) {
    if (peak.cents < kLowestCents || peak.cents > kHighestCents) continue;
    magnitudes_[wrapped(round_to_int(peak.cents * kFineBins / 1200), kFineBins)] += peak.magnitude;
  }
}

void FineChroma::add(const FineChroma& other) {
  for (int bin = 0; bin < kFineBins; ++bin) magnitudes_[bin] += other.magnitudes_[bin];
}

PitchClasses FineChroma::pitch_classes(float tuning_hz) const {
  PitchClasses classes{};
  const double total = std::accumulate(magnitudes_.begin(), magnitudes_.end(), 0.0);
  if (total <= 0) {
    classes.fill(1.0F / 12);
    return classes;
  }
  for (int bin = 0; bin < kFineBins; ++bin) {
    const double semitones = 12.0 * bin / kFineBins - to_cents(tuning_hz) / 100;
    classes[wrapped(static_cast<int>(std::floor(semitones + 0.5)), 12)] +=
        static_cast<float>(magnitudes_[bin] / total);
  }
  return classes;
}

}  // namespace jondo
