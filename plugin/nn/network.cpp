#include "nn/network.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "dsp/kernels.h"
#include "dsp/numbers.h"
#include "nn/json_cursor.h"

namespace jondo {

namespace {

constexpr int kWidthMultiple = 16;  // what the convolution kernel takes
// These bound the time and the memory that a file can ask for.
constexpr int kMaxWidth = 256;
constexpr int kMaxLayers = 32;
constexpr int kMaxDilation = 512;
constexpr float kMaxOutput = 100;

std::vector<int> read_dilations(const std::string& list) {
  const std::string text = "[" + list + "]";
  JsonCursor cursor(text);
  std::vector<int> dilations = cursor.numbers();
  cursor.expect_end();
  const auto allowed = [](int dilation) { return dilation >= 1 && dilation <= kMaxDilation; };
  if (dilations.empty() || count_of(dilations) > kMaxLayers ||
      !std::all_of(dilations.begin(), dilations.end(), allowed)) {
    throw std::invalid_argument("its dilations are missing or out of range");
  }
  return dilations;
}

}  // namespace

Layer::Layer(WeightsFile& file, const std::string& name, int tap_count, int input_count,
             int output_count)
    : taps(tap_count), inputs(input_count) {
  const Tensor kernel = file.take(name + ".weight", {taps, inputs, output_count});
  outputs = kernel.shape.back();
  weights.assign(kernel.values.begin(), kernel.values.end());
  bias = file.take(name + ".bias", {outputs}).values;
}

void Layer::rectified(const float* input, const int* offsets, const float* residual, int positions,
                      float* output) const {
  kernels().convolve({input, offsets, taps, inputs, outputs, weights.data(), bias.data(), residual,
                      positions, output});
}

void Layer::linear(const float* input, float* output) const {
  for (int out = 0; out < outputs; ++out) {
    float sum = bias[out];
    for (int in = 0; in < inputs; ++in) sum += input[in] * weights[in * outputs + out];
    output[out] = sum;
  }
}

SequenceNetwork::SequenceNetwork(WeightsFile& file, const std::string& prefix, int inputs,
                                 int outputs)
    : dilations_(read_dilations(file.metadata(prefix + "dilations"))) {
  layers_.emplace_back(file, prefix + "first", 1, inputs, WeightsFile::kAnySize);
  const int width = layers_.front().outputs;
  if (width % kWidthMultiple != 0 || width > kMaxWidth) {
    throw std::invalid_argument("its width is not a multiple of " + std::to_string(kWidthMultiple) +
                                " up to " + std::to_string(kMaxWidth));
  }
  for (int i = 0; i < count_of(dilations_); ++i) {
    layers_.emplace_back(file, prefix + "layers." + std::to_string(i), 3, width, width);
  }
  layers_.emplace_back(file, prefix + "last", 1, width, outputs);
}

std::vector<float> SequenceNetwork::run(int rows, const Source& source,
                                        const Workers& workers) const {
  constexpr int kRun = 1536;  // Two layers of this many rows stay in the cache.
  const std::ptrdiff_t outputs = layers_.back().outputs;
  std::vector<float> result(rows * outputs);
  workers.for_runs(rows, kRun, [&](int first, int count) {
    run_part(rows, source, first, count, &result[first * outputs]);
  });
  // Finite weights can still overflow.
  for (float& value : result)
    value = std::isnan(value) ? 0 : std::clamp(value, -kMaxOutput, kMaxOutput);
  return result;
}

// Each layer is computed as far out as the later ones reach, and is zero outside the sequence.
void SequenceNetwork::run_part(int rows, const Source& source, int first, int count,
                               float* output) const {
  const std::ptrdiff_t width = layers_.front().outputs;
  int reach = std::accumulate(dilations_.begin(), dilations_.end(), 0);
  const int origin = first - reach;
  AlignedFloats hidden((count + 2 * reach) * width);
  AlignedFloats next(hidden.size());
  const auto begin = [&] { return std::max(first - reach, 0); };
  const auto size = [&] { return std::min(first + count + reach, rows) - begin(); };

  std::vector<float> inputs(static_cast<std::size_t>(size()) * layers_.front().inputs);
  source(begin(), size(), inputs.data());
  const int centre = 0;
  layers_.front().rectified(inputs.data(), &centre, nullptr, size(),
                            &hidden[(begin() - origin) * width]);
  for (int i = 0; i < count_of(dilations_); ++i) {
    reach -= dilations_[i];
    const std::array<int, 3> offsets = {-dilations_[i], 0, dilations_[i]};
    const std::ptrdiff_t at = (begin() - origin) * width;
    layers_[i + 1].rectified(&hidden[at], offsets.data(), &hidden[at], size(), &next[at]);
    std::swap(hidden, next);
  }
  for (std::ptrdiff_t row = 0; row < count; ++row) {
    layers_.back().linear(&hidden[(first - origin + row) * width],
                          output + row * layers_.back().outputs);
  }
}

}  // namespace jondo
