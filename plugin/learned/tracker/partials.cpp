#include "learned/tracker/partials.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "learned/tracker/log_spectrum.h"
#include "music/curve.h"

namespace jondo {

namespace {

// `offsets` are bins above the pitch.
template <std::size_t Size>
std::array<float, Size> powers_at(const float* bands, float cents,
                                  const std::array<int, Size>& offsets) {
  const float place = (cents / 100 + kMidiA4 - LogSpectrum::kLowestMidi) * kBinsPerSemitone;
  const int below = static_cast<int>(place);
  const float upper = place - static_cast<float>(below);
  const auto power_at = [&](std::ptrdiff_t bin) {
    return bin >= 0 && bin < LogSpectrum::kBins ? bands[bin * LogSpectrum::kWindows] : 0;
  };
  std::array<float, Size> powers{};
  for (std::size_t i = 0; i < Size; ++i) {
    const int bin = below + offsets[i];
    powers[i] = (1 - upper) * power_at(bin) + upper * power_at(bin + 1) + 1e-20F;
  }
  return powers;
}

}  // namespace

float clearness_db(const float* bands, float cents) {
  const auto [half, first, between, second, above] =
      powers_at<5>(bands, cents, {-36, 0, 21, 36, 48});
  return 10 * std::log10(std::max(first, second) / std::max({half, between, above}));
}

Partials measure_partials(const float* bands, float cents) {
  // 1 to 9, 1.5, 2.5 and 4.5 times the pitch.
  constexpr std::array kOffsets = {0, 36, 57, 72, 84, 93, 101, 108, 114, 21, 48, 78};
  static_assert(kOffsets.size() == Partials{}.size());
  const auto powers = powers_at(bands, cents, kOffsets);
  const float strongest = *std::max_element(powers.begin(), powers.end());
  Partials partials{};
  for (int i = 0; i < count_of(powers); ++i) {
    const float db = std::min(kFaintestPartialDb, 10 * std::log10(strongest / powers[i]));
    partials[i] = static_cast<std::uint8_t>(round_to_int(db));
  }
  return partials;
}

}  // namespace jondo
