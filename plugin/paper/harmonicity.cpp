#include "paper/harmonicity.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>

#include "dsp/rounding.h"

namespace jondo {

float harmonicity_db(const float* power, int bins, float bin_hz, float hz) {
  constexpr int kHarmonics = 8;
  constexpr float kFlankHz = 60;  // outside the window's lobe, even under vibrato
  const int flank = round_quickly(std::min(kFlankHz, hz / 2) / bin_hz);
  float on = FLT_MIN;
  float beside = FLT_MIN;
  for (int harmonic = 1; harmonic <= kHarmonics; ++harmonic) {
    const float position = static_cast<float>(harmonic) * hz / bin_hz;
    if (position >= static_cast<float>(bins - flank - 1)) break;
    const int bin = round_quickly(position);
    on += std::sqrt(power[bin]);
    beside += std::sqrt((power[bin - flank] + power[bin + flank]) / 2);
  }
  constexpr float kDbPerNeper = 8.686F;
  return kDbPerNeper * std::log(std::clamp(on / beside, 1e-3F, 1e3F));
}

bool is_harmonic(float mean_db, int frames) {
  constexpr float kNoiseDb = 3;
  constexpr float kChanceDb = 20;  // in one frame; it averages out
  return mean_db >= kNoiseDb + kChanceDb / std::sqrt(static_cast<float>(frames));
}

Curve keep_harmonic_contours(Curve hz, const std::vector<float>& harmonicity) {
  for (const Span span : voiced_spans(hz)) {
    const double sum =
        std::accumulate(harmonicity.begin() + span.begin, harmonicity.begin() + span.end, 0.0);
    if (!is_harmonic(static_cast<float>(sum / span.size()), span.size())) {
      std::fill_n(hz.begin() + span.begin, span.size(), 0.0F);
    }
  }
  return hz;
}

float pitch_clarity(float harmonicity_db) {
  constexpr float kEvenOddsDb = 9;  // noise reaches about 4 dB, a clean voice over 20
  constexpr float kWidthDb = 2;
  return sigmoid((harmonicity_db - kEvenOddsDb) / kWidthDb);
}

}  // namespace jondo
