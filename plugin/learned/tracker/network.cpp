#include "learned/tracker/network.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "dsp/kernels.h"
#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr int kChannels = GridLayer::kChannels;
constexpr int kMostBins = TrackerNetwork::kAllBins.count;

// Bins from an octave under a pitch to 1/2, 2/3, 1, 4/3, 3/2, 2, 5/2, 3, 7/2 and 4 to 12 times
// that pitch.
constexpr std::array<int, 18> kHarmonics = {0,   15,  36,  51,  57,  72,  84,  93,  101,
                                            108, 120, 129, 137, 144, 150, 156, 161, 165};

constexpr int kCoarseBands = 14;
constexpr int kCoarseAt = 2 * kChannels;  // in the summary

void coarse_bands(const float* input, float* bands) {
  constexpr int kWidth = LogSpectrum::kBins / kCoarseBands;
  for (int band = 0; band < kCoarseBands; ++band) {
    float sum = 0;
    for (int i = 0; i < kWidth; ++i) sum += input[(band * kWidth + i) * LogSpectrum::kWindows + 1];
    bands[band] = sum / kWidth;
  }
}

}  // namespace

TrackerNetwork::TrackerNetwork(WeightsFile& file)
    : register_bias_(file.take("register_bias", {kMostBins, kChannels}).values),
      harmonics_(file, "first", count_of(kHarmonics), LogSpectrum::kWindows, kChannels),
      layers_{{{file, "layers.0", 1, 1},  // dilated by so many strides, and bins
               {file, "layers.1", 2, 1},
               {file, "layers.2", 4, 2},
               {file, "layers.3", 8, 3}}},
      last_(file, "last", 1, kChannels, 1),
      voicing_(file, "voicing.", count_of(Summary{}), 1) {}

PitchBins TrackerNetwork::bins_for(float min_hz, float max_hz) {
  const bool usual = to_cents(min_hz) >= bin_cents(kUsualBins.first) &&
                     to_cents(max_hz) <= bin_cents(kUsualBins.first + kUsualBins.count - 1);
  return usual ? kUsualBins : kAllBins;
}

void TrackerNetwork::score_pitches(PitchBins bins, int first, int count, const Source& source,
                                   const Sink& sink) const {
  std::vector<StreamedLayer> layers;
  layers.reserve(layers_.size());
  for (const GridLayer& layer : layers_) layers.emplace_back(layer, bins.count);
  std::vector<float> hidden(std::size_t{kChannels} * bins.count);
  std::array<Summary, kReach + 1> summaries{};  // waiting for their stride to leave the last layer
  // From an octave under bin 0. What lies below or above the spectrum reads zeros.
  constexpr std::size_t kWindows = LogSpectrum::kWindows;
  std::array<float, (kHarmonics.back() + kMostBins) * kWindows> padded{};
  static_assert(LogSpectrum::kLowestMidi + 12 == kLowestMidi + kUsualBins.first / kBinsPerSemitone);
  float* spectrum = &padded[kUsualBins.first * kWindows];
  const float* bias = &register_bias_[std::size_t{kChannels} * bins.first];
  Softmax softmax{};

  for (int index = 0; index < count + 2 * kReach; ++index) {
    source(first - kReach + index, spectrum);
    coarse_bands(spectrum, &summaries[index % summaries.size()][kCoarseAt]);
    harmonics_.rectified(&padded[bins.first * kWindows], kHarmonics.data(), bias, bins.count,
                         layers[0].input());
    bool ready = true;
    for (int i = 0; ready && i < count_of(layers); ++i) {
      ready = layers[i].advance(i + 1 < count_of(layers) ? layers[i + 1].input() : hidden.data());
    }
    if (!ready) continue;
    Summary& summary = summaries[(index - kReach) % summaries.size()];
    summarise(bins, hidden.data(), softmax, summary);
    sink(first + index - 2 * kReach, softmax, summary);
  }
}

// The channels where the pitch is and over all pitches; how sure the pitch is, and how high.
void TrackerNetwork::summarise(PitchBins bins, const float* hidden, Softmax& softmax,
                               Summary& summary) const {
  kernels().attend({hidden, bins.count, last_.weights.data(), &softmax[bins.first], summary.data(),
                    &summary[kChannels]});
  float height = -kUsualBins.first;
  for (int bin = 0; bin < kMostBins; ++bin) height += softmax[bin] * static_cast<float>(bin);
  summary[kCoarseAt + kCoarseBands] = *std::max_element(softmax.begin(), softmax.end());
  summary[kCoarseAt + kCoarseBands + 1] = 2 * height / (kUsualBins.count - 1) - 1;
}

std::vector<float> TrackerNetwork::voicing(const std::vector<Summary>& summaries,
                                           const Workers& workers) const {
  const auto source = [&](int first, int count, float* rows) {
    for (int stride = first; stride < first + count; ++stride) {
      rows = std::copy(summaries[stride].begin(), summaries[stride].end(), rows);
    }
  };
  return voicing_.run(count_of(summaries), source, workers);
}

}  // namespace jondo
