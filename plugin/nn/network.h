// Inference for small convolutional networks. jondo/_learning/network.py defines the same layers.
//
// In: weights from a file, which says their shapes; rows of inputs. Out: rows of outputs.
// The constructors throw std::invalid_argument for weights that do not fit.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "dsp/aligned.h"
#include "dsp/workers.h"
#include "nn/weights_file.h"

namespace jondo {

// The tensors NAME.weight, as [tap][input][output], and NAME.bias.
struct Layer {
  // `output_count` may be WeightsFile::kAnySize.
  Layer(WeightsFile& file, const std::string& name, int tap_count, int input_count,
        int output_count);

  // Convolves, adds `residual` unless it is null, and applies ReLU. `offsets` are in positions.
  void rectified(const float* input, const int* offsets, const float* residual, int positions,
                 float* output) const;

  // One position with one tap, and no ReLU.
  void linear(const float* input, float* output) const;

  int taps;
  int inputs;
  int outputs = 0;
  AlignedFloats weights;
  std::vector<float> bias;
};

// Residual, dilated convolutions along time: the layers PREFIXfirst, PREFIXlayers.N for each of
// the metadata's PREFIXdilations, and PREFIXlast.
class SequenceNetwork {
 public:
  SequenceNetwork(WeightsFile& file, const std::string& prefix, int inputs, int outputs);

  // Writes `count` rows of inputs, from row `first`.
  using Source = std::function<void(int first, int count, float* rows)>;

  // The outputs as [row][output], all finite. It works in runs, so no layer is ever held whole.
  [[nodiscard]] std::vector<float> run(int rows, const Source& source,
                                       const Workers& workers) const;

 private:
  void run_part(int rows, const Source& source, int first, int count, float* output) const;

  std::vector<int> dilations_;
  std::vector<Layer> layers_;  // the first, one for each dilation, the last
};

}  // namespace jondo
