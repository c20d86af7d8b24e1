// A rectified, residual 3 x 3 convolution of 16 channels, over rows that arrive one at a time.
//
// In: rows of [position][channel]. Out: the same, `row_dilation` rows later.
#pragma once

#include <string>
#include <vector>

#include "dsp/aligned.h"
#include "dsp/kernels.h"
#include "nn/network.h"

namespace jondo {

// A Layer of nine taps, by row and then by position, with its weights ready for Winograd's method.
struct GridLayer {
  static constexpr int kChannels = 16;

  GridLayer(WeightsFile& file, const std::string& name, int rows_apart, int positions_apart);

  int row_dilation;
  int position_dilation;
  AlignedFloats weights;
  std::vector<float> bias;
};

// It holds only the last few rows, so that a whole network works inside the cache.
class StreamedLayer {
 public:
  // `layer` must outlive this.
  StreamedLayer(const GridLayer& layer, int positions);

  // Where the next row is to be written.
  float* input();

  // Takes that row. Once there are rows on both sides of one, writes its output and returns true.
  bool advance(float* output);

 private:
  float* row(int index);

  const GridLayer& layer_;
  TiledRow tiled_;
  int taken_ = 0;
  AlignedFloats rows_;  // between margins of zeros, which pad the convolution
  AlignedFloats terms_;
  AlignedFloats products_;
};

}  // namespace jondo
