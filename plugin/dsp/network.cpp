#include "dsp/network.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "dsp/kernels.h"
#include "dsp/numbers.h"

namespace jondo {

const float* Weights::take(int count) {
  if (static_cast<std::size_t>(count) > left_) throw std::invalid_argument("too few weights");
  left_ -= count;
  return std::exchange(next_, next_ + count);
}

Layer::Layer(Weights& source, int tap_count, int input_count, int output_count)
    : taps(tap_count),
      inputs(input_count),
      outputs(output_count),
      weights(source.take(taps * inputs * outputs)),
      bias(source.take(outputs)) {}

void Layer::rectified(const float* input, const int* offsets, const float* residual, int positions,
                      float* output) const {
  kernels().convolve(
      {input, offsets, taps, inputs, outputs, weights, bias, residual, positions, output});
}

void Layer::linear(const float* input, float* output) const {
  for (int out = 0; out < outputs; ++out) {
    float sum = bias[out];
    for (int in = 0; in < inputs; ++in) sum += input[in] * weights[in * outputs + out];
    output[out] = sum;
  }
}

SequenceNetwork::SequenceNetwork(Weights& weights, int inputs, int width,
                                 std::vector<int> dilations, int outputs)
    : dilations_(std::move(dilations)) {
  layers_.reserve(dilations_.size() + 2);
  layers_.emplace_back(weights, 1, inputs, width);
  for (std::size_t i = 0; i < dilations_.size(); ++i)
    layers_.emplace_back(weights, 3, width, width);
  layers_.emplace_back(weights, 1, width, outputs);
}

std::vector<float> SequenceNetwork::run(int rows, const Source& source,
                                        const Workers& workers) const {
  constexpr int kRun = 1536;  // Two layers of this many rows stay in the cache.
  const std::ptrdiff_t outputs = layers_.back().outputs;
  std::vector<float> result(rows * outputs);
  workers.for_runs(rows, kRun, [&](int first, int count) {
    run_part(rows, source, first, count, &result[first * outputs]);
  });
  return result;
}

// Each layer is computed as far out as the later ones reach, and is zero outside the sequence.
void SequenceNetwork::run_part(int rows, const Source& source, int first, int count,
                               float* output) const {
  const std::ptrdiff_t width = layers_.front().outputs;
  int reach = std::accumulate(dilations_.begin(), dilations_.end(), 0);
  const int origin = first - reach;
  std::vector<float> hidden((count + 2 * reach) * width);
  std::vector<float> next(hidden.size());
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
