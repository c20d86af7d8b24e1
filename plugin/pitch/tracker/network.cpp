#include "pitch/tracker/network.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "dsp/kernels.h"
#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr int kChannels = 16;
constexpr int kBins = TrackerNetwork::kPitchBins;

// Bins from the bottom of the spectrum to 1/2, 2/3, 1, 4/3, 3/2, 2, 5/2, 3, 7/2 and 4 to 12 times
// the lowest pitch.
constexpr std::array<int, 18> kHarmonics = {0,   15,  36,  51,  57,  72,  84,  93,  101,
                                            108, 120, 129, 137, 144, 150, 156, 161, 165};

struct Dilation {
  int steps;
  int bins;
};
constexpr std::array<Dilation, 4> kDilations = {{{1, 1}, {2, 1}, {4, 2}, {8, 3}}};

constexpr int kCoarseBands = 14;
constexpr int kCoarseAt = 2 * kChannels;  // in the summary

// The last few steps of a layer's input, so that the whole network works inside the cache. The
// rows lie between margins of zeros, which pad the convolution.
class Ring {
 public:
  explicit Ring(int rows)
      : rows_(rows), values_((std::size_t{kStride} * rows + kPad) * kChannels) {}

  [[nodiscard]] int position(int index) const { return kPad + index % rows_ * kStride; }
  float* row(int index) { return &values_[static_cast<std::size_t>(position(index)) * kChannels]; }

 private:
  static constexpr int kPad = 4;
  static constexpr int kStride = kBins + kPad;
  int rows_;
  std::vector<float> values_;
};

void convolve_row(const Layer& layer, Dilation dilation, Ring& input, int index, float* output) {
  std::array<int, 9> offsets{};
  for (int tap = 0; tap < 9; ++tap) {
    offsets[tap] = input.position(index + (tap / 3 - 1) * dilation.steps) - input.position(index) +
                   (tap % 3 - 1) * dilation.bins;
  }
  layer.rectified(input.row(index), offsets.data(), input.row(index), kBins, output);
}

void coarse_bands(const float* input, float* bands) {
  constexpr int kWidth = LogSpectrum::kBins / kCoarseBands;
  for (int band = 0; band < kCoarseBands; ++band) {
    float sum = 0;
    for (int i = 0; i < kWidth; ++i) sum += input[(band * kWidth + i) * LogSpectrum::kWindows + 1];
    bands[band] = sum / kWidth;
  }
}

}  // namespace

TrackerNetwork::TrackerNetwork(Weights weights)
    : register_bias_(weights.take(kBins * kChannels)),
      harmonics_(weights, count_of(kHarmonics), LogSpectrum::kWindows, kChannels),
      layers_{{{weights, 9, kChannels, kChannels},
               {weights, 9, kChannels, kChannels},
               {weights, 9, kChannels, kChannels},
               {weights, 9, kChannels, kChannels}}},
      last_(weights, 1, kChannels, 1),
      voicing_(weights, count_of(Summary{}), 48, {1, 2, 4, 8, 16, 1}, 1) {}

void TrackerNetwork::score_pitches(int first, int count, const Source& source,
                                   const Sink& sink) const {
  std::array<Ring, 5> rings = {Ring(3), Ring(5), Ring(9), Ring(17), Ring(1)};
  std::array<Summary, kReach + 1> summaries{};  // waiting for their step to leave the last layer
  // Harmonics above the spectrum read zeros.
  std::array<float, std::size_t{kHarmonics.back() + kBins} * LogSpectrum::kWindows> input{};
  Shares shares{};

  for (int index = 0; index < count + 2 * kReach; ++index) {
    source(first - kReach + index, input.data());
    coarse_bands(input.data(), &summaries[index % summaries.size()][kCoarseAt]);
    harmonics_.rectified(input.data(), kHarmonics.data(), register_bias_, kBins,
                         rings[0].row(index));
    int delay = 0;
    for (int layer = 0; layer < count_of(layers_); ++layer) {
      delay += kDilations[layer].steps;
      if (index < 2 * delay) break;
      convolve_row(layers_[layer], kDilations[layer], rings[layer], index - delay,
                   rings[layer + 1].row(index - delay));
    }
    if (index < 2 * kReach) continue;
    Summary& summary = summaries[(index - kReach) % summaries.size()];
    summarise(rings.back().row(0), shares, summary);
    sink(first + index - 2 * kReach, shares, summary);
  }
}

// The channels where the pitch is and over all pitches; how sure the pitch is, and how high.
void TrackerNetwork::summarise(const float* hidden, Shares& shares, Summary& summary) const {
  kernels().attend(
      {hidden, kBins, last_.weights, shares.data(), summary.data(), &summary[kChannels]});
  float height = 0;
  for (int bin = 0; bin < kBins; ++bin) height += shares[bin] * static_cast<float>(bin);
  summary[kCoarseAt + kCoarseBands] = *std::max_element(shares.begin(), shares.end());
  summary[kCoarseAt + kCoarseBands + 1] = 2 * height / (kBins - 1) - 1;
}

std::vector<float> TrackerNetwork::voicing(const std::vector<Summary>& summaries,
                                           const Workers& workers) const {
  const auto source = [&](int first, int count, float* rows) {
    for (int step = first; step < first + count; ++step) {
      rows = std::copy(summaries[step].begin(), summaries[step].end(), rows);
    }
  };
  return voicing_.run(count_of(summaries), source, workers);
}

}  // namespace jondo
