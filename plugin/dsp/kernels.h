// The few loops in which the time goes, built once for each instruction set.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

// AVX-512 is for Linux alone. GCC mishandles its registers on Windows, and macOS enables them only
// on first use, so the usual check misses them.
#if defined(__x86_64__) && defined(__linux__)
#define JONDO_HAS_AVX512
#endif

namespace jondo {

// Frames of one signal, each freed of its mean, windowed and zero-padded to `fft_size`.
struct SpectraJob {
  const float* signal;  // first sample of the first frame
  int hop;
  int frames;
  const float* window;
  int window_size;
  int fft_size;  // a power of two
  int bins;      // the lowest bins to keep, at most fft_size / 2
  float weight;
  float* power;  // [frames][bins]; weight * |X|^2 is added to it
};

// Output i is the dot product of one row of `taps` with the input from sample
// floor((phase + i * down) / up).
struct ResampleJob {
  const float* input;
  const float* taps;  // [up][length]
  int length;         // a multiple of 8
  int up;
  int down;
  int phase;
  int count;
  float* output;
};

// One rectified network layer over a flat run of positions, with the channels last.
struct LayerJob {
  const float* input;  // [position][inputs]
  const int* offsets;  // for each tap, in positions
  int taps;
  int inputs;
  int outputs;           // a multiple of 16
  const float* weights;  // [taps][inputs][outputs]
  const float* bias;
  const float* residual;  // added before the rectifier; may be null
  int positions;
  float* output;  // [positions][outputs]; apart from the input and the residual
};

// A row of positions with 16 channels each, cut into tiles for Winograd's F(4, 3). A tile makes
// four outputs, `dilation` positions apart, from six inputs.
struct TiledRow {
  int positions;
  int dilation;
  int tiles;
};

// One rectified, residual 3 x 3 layer along a row.
struct WinogradJob {
  TiledRow row;
  const float* terms;    // [6][tile][16] for each input row, as `to_terms` writes them
  const int* offsets;    // from there to each of the three rows, in 16s
  const float* weights;  // [6][row][input][output]
  const float* bias;
  const float* residual;  // [position][16], as is the output
  float* products;        // room for [6][tile][16]
  float* output;
};

// A softmax over positions of 16 channels each, scored as twice their dot product with `query`.
struct AttentionJob {
  const float* input;
  int positions;  // a multiple of 8
  const float* query;
  float* softmax;   // for each position
  float* attended;  // the channels, weighed by the softmax
  float* mean;      // the channels' plain mean
};

// One whole number for each of several problems that are solved side by side.
constexpr int kWarpLanes = 16;
using WarpLanes = std::array<std::int16_t, kWarpLanes>;
constexpr std::int16_t kUnreachable = std::numeric_limits<std::int16_t>::max();

// One row of time warping. A cell costs the weighted sum of its features' differences, each at
// most `cap`. It is reached from the row before: from one column back for nothing, from 0 or 2
// back for `warp`, from 3 back for twice that, or from anywhere for `jump`. Sums saturate.
struct WarpJob {
  const WarpLanes* values;   // [features], of this row
  const WarpLanes* weights;  // the same
  const WarpLanes* others;   // [columns][features]
  const WarpLanes* floors;   // [columns]: 0, or kUnreachable past a lane's last column
  int features;
  int columns;
  std::int16_t cap;
  std::int16_t warp;
  std::int16_t jump;
  // Both hold the row before, and receive this row less the `least` of the row before.
  WarpLanes* totals;  // [columns]; that of column -1 is read too
  WarpLanes* least;
};

struct Kernels {
  const char* name;
  void (*add_power_spectra)(const SpectraJob& job);
  void (*resample)(const ResampleJob& job);
  void (*convolve)(const LayerJob& job);
  // `input` must be readable, as zeros, for one dilation before the row and five after it.
  void (*to_terms)(TiledRow row, const float* input, float* terms);
  void (*convolve_terms)(const WinogradJob& job);
  void (*attend)(const AttentionJob& job);
  // output[i] = sum over t of weights[t] * input[i + offsets[t]]
  void (*shifted_sum)(const float* input, const int* offsets, const float* weights, int taps,
                      int count, float* output);
  // values[i] = ln(values[i] + floor)
  void (*log)(float* values, int count, float floor);
  void (*warp_row)(const WarpJob& job);
};

// The sets that this processor can run, the fastest first.
std::vector<const Kernels*> runnable_kernels();

// The one of those that JONDO_KERNELS in the environment names, or else the fastest.
const Kernels& kernels();

const Kernels& portable_kernels();
const Kernels& avx2_kernels();
const Kernels& avx512_kernels();

}  // namespace jondo
