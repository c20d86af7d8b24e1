// Inference for small convolutional networks. training/networks.py defines the same layers.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "dsp/workers.h"

namespace jondo {

// A network's numbers in one row: for each layer its weights, as [tap][input][output], then its
// biases.
class Weights {
 public:
  Weights(const float* values, std::size_t count) : next_(values), left_(count) {}

  // The next `count` values. Throws std::invalid_argument where there are too few.
  const float* take(int count);

 private:
  const float* next_;
  std::size_t left_;
};

struct Layer {
  Layer(Weights& source, int tap_count, int input_count, int output_count);

  // Convolves, adds `residual` unless it is null, and rectifies. `offsets` are in positions.
  void rectified(const float* input, const int* offsets, const float* residual, int positions,
                 float* output) const;

  // One position with one tap, and no rectifier.
  void linear(const float* input, float* output) const;

  int taps;
  int inputs;
  int outputs;
  const float* weights;
  const float* bias;
};

// Residual, dilated convolutions along time.
class SequenceNetwork {
 public:
  SequenceNetwork(Weights& weights, int inputs, int width, std::vector<int> dilations, int outputs);

  // Writes `count` rows of inputs, from row `first`.
  using Source = std::function<void(int first, int count, float* rows)>;

  // The outputs as [row][output]. It works in runs, so no layer is ever held whole.
  [[nodiscard]] std::vector<float> run(int rows, const Source& source,
                                       const Workers& workers) const;

 private:
  void run_part(int rows, const Source& source, int first, int count, float* output) const;

  std::vector<int> dilations_;
  std::vector<Layer> layers_;  // the first, one for each dilation, the last
};

}  // namespace jondo
