#include "music/tuning.h"

#include <complex>

#include "music/sung_pitch.h"

namespace jondo {

// Notes vote, not frames: a wide vibrato dwells at its extremes, which points a quarter tone off.
float estimate_tuning(const Curve& pitch, const std::vector<Span>& notes) {
  constexpr double kRadiansPerCent = 2 * kPi / 100;
  std::complex<double> sum;
  for (const Span note : notes) {
    sum += std::polar<double>(note.size(), kRadiansPerCent * sung_cents(pitch, note));
  }
  return to_hz(static_cast<float>(std::arg(sum) / kRadiansPerCent));
}

}  // namespace jondo
