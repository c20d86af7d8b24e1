#include "nn/streamed_layer.h"

#include <array>
#include <cstddef>
#include <utility>

namespace jondo {
namespace {

constexpr std::ptrdiff_t kChannels = GridLayer::kChannels;
constexpr int kTerms = 6;
constexpr int kOutputsOfTile = 4;
constexpr int kMarginDilations = 5;

// Each term's weight from those of the three taps along a row.
constexpr std::array<std::array<float, 3>, kTerms> kFromTaps = {{{1 / 4.0F, 0, 0},
                                                                 {-1 / 6.0F, -1 / 6.0F, -1 / 6.0F},
                                                                 {-1 / 6.0F, 1 / 6.0F, -1 / 6.0F},
                                                                 {1 / 24.0F, 1 / 12.0F, 1 / 6.0F},
                                                                 {1 / 24.0F, -1 / 12.0F, 1 / 6.0F},
                                                                 {0, 0, 1}}};

TiledRow tiled(int positions, int dilation) {
  const int group = kOutputsOfTile * dilation;
  return {positions, dilation, (positions + group - 1) / group * dilation};
}

}  // namespace

GridLayer::GridLayer(WeightsFile& file, const std::string& name, int rows_apart,
                     int positions_apart)
    : row_dilation(rows_apart), position_dilation(positions_apart) {
  Layer plain(file, name, 9, kChannels, kChannels);
  bias = std::move(plain.bias);
  constexpr std::ptrdiff_t kMatrix = std::ptrdiff_t{kChannels} * kChannels;
  for (const auto& factors : kFromTaps) {
    for (std::ptrdiff_t row = 0; row < 3; ++row) {
      for (std::ptrdiff_t i = 0; i < kMatrix; ++i) {
        const float* taps = &plain.weights[3 * row * kMatrix + i];
        weights.push_back(factors[0] * taps[0] + factors[1] * taps[kMatrix] +
                          factors[2] * taps[2 * kMatrix]);
      }
    }
  }
}

StreamedLayer::StreamedLayer(const GridLayer& layer, int positions)
    : layer_(layer),
      tiled_(tiled(positions, layer.position_dilation)),
      rows_(kChannels * (layer.row_dilation + 2) *
            (positions + kMarginDilations * tiled_.dilation)),
      terms_(kChannels * kTerms * tiled_.tiles * (2 * layer.row_dilation + 1)),
      products_(kChannels * kTerms * tiled_.tiles) {}

float* StreamedLayer::row(int index) {
  const int margin = kMarginDilations * tiled_.dilation;
  const int slot = index % (layer_.row_dilation + 1);
  return &rows_[kChannels * (margin + slot * (tiled_.positions + margin))];
}

float* StreamedLayer::input() { return row(taken_); }

bool StreamedLayer::advance(float* output) {
  const int newest = taken_++;
  const int apart = layer_.row_dilation;
  const auto place = [&](int index) { return index % (2 * apart + 1) * kTerms * tiled_.tiles; };
  kernels().to_terms(tiled_, row(newest), &terms_[kChannels * place(newest)]);
  if (newest < 2 * apart) return false;
  const std::array<int, 3> offsets = {place(newest - 2 * apart), place(newest - apart),
                                      place(newest)};
  kernels().convolve_terms({tiled_, terms_.data(), offsets.data(), layer_.weights.data(),
                            layer_.bias.data(), row(newest - apart), products_.data(), output});
  return true;
}

}  // namespace jondo
