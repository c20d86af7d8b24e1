#include "wasm/ridges.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "dsp/kernels.h"
#include "dsp/numbers.h"
#include "dsp/spectral_peaks.h"
#include "dsp/stft.h"
#include "music/curve.h"

namespace jondo {
namespace {

constexpr float kRangeDb = 70;
constexpr float kRidgeCents = 13;  // a standard deviation
constexpr float kReach = 4;        // standard deviations

void draw(const SpectralPeak& peak, const RidgeGrid& grid, float* column) {
  const float top = to_cents(grid.high_hz);
  const float row_cents = (top - to_cents(grid.low_hz)) / static_cast<float>(grid.rows);
  const float centre = (top - peak.cents) / row_cents - 0.5F;
  const float width = std::max(kRidgeCents / row_cents, 0.7F);
  const int last = std::min(round_to_int(centre + kReach * width), grid.rows - 1);
  for (int row = std::max(round_to_int(centre - kReach * width), 0); row <= last; ++row) {
    const float distance = (static_cast<float>(row) - centre) / width;
    column[row] += peak.magnitude * peak.magnitude * std::exp(-distance * distance / 2);
  }
}

}  // namespace

std::vector<float> ridges(const std::vector<float>& windows, const RidgeGrid& grid) {
  const int size = grid.window_size;
  const int columns = count_of(windows) / size;
  int fft_size = 2;
  while (fft_size < size) fft_size *= 2;
  const float bin_hz = static_cast<float>(grid.sample_rate) / static_cast<float>(fft_size);
  const int bins = std::min(fft_size / 2, round_to_int(grid.high_hz / bin_hz) + 3);

  std::vector<float> power(static_cast<std::size_t>(columns) * bins);
  const std::vector<float> hann = hann_window(size);
  kernels().add_power_spectra(
      {windows.data(), size, columns, hann.data(), size, fft_size, bins, 1, power.data()});

  std::vector<float> picture(static_cast<std::size_t>(columns) * grid.rows);
  PeakFinder peaks(bins, bin_hz);
  for (std::ptrdiff_t column = 0; column < columns; ++column) {
    for (const SpectralPeak& peak : peaks.find(&power[column * bins], kRangeDb)) {
      draw(peak, grid, &picture[column * grid.rows]);
    }
  }
  return picture;
}

}  // namespace jondo
