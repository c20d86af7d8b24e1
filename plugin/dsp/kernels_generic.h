// The kernels, written once over whichever vector width the including file is built for.
#pragma once

#include <cstddef>
#include <new>

#define POCKETFFT_NO_MULTITHREADING
#define POCKETFFT_CACHE_SIZE 0
#define POCKETFFT_NO_VECTORS  // we bring our own

// pocketfft then takes its buffers from malloc, which aligns them to 16 bytes, and AVX2 needs 32.
// Its unqualified calls find these two first.
namespace pocketfft::detail {
constexpr std::align_val_t kAlignment{64};
inline void* malloc(std::size_t size) { return ::operator new(size, kAlignment); }
inline void free(void* block) { ::operator delete(block, kAlignment); }
}  // namespace pocketfft::detail

#include <pythonic/numpy/fft/pocketfft.hpp>
#include <xsimd/xsimd.hpp>

#include "dsp/kernels.h"

namespace jondo {
namespace {  // Internal linkage keeps the two builds apart.

using Vector = xsimd::batch<float>;
constexpr int kLanes = static_cast<int>(Vector::size);
using Index = std::ptrdiff_t;

inline Vector load(const float* from) { return Vector::load_unaligned(from); }

// Each lane of the transform carries one frame.
inline void add_power_spectra(const SpectraJob& job) {
  const pocketfft::detail::rfftp<float> plan(job.fft_size);
  pocketfft::detail::arr<Vector> buffer(job.fft_size);
  Vector* data = buffer.data();
  float lanes[kLanes];
  for (int first = 0; first < job.frames; first += kLanes) {
    const int used = job.frames - first < kLanes ? job.frames - first : kLanes;
    const float* frames[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      frames[lane] = job.signal + Index{first + (lane < used ? lane : 0)} * job.hop;
    }
    float* flat = reinterpret_cast<float*>(data);
    for (int i = 0; i < job.window_size; ++i) {
      for (int lane = 0; lane < kLanes; ++lane) flat[i * kLanes + lane] = frames[lane][i];
    }
    Vector sum(0.0F);
    float area = 0;
    for (int i = 0; i < job.window_size; ++i) {
      sum = xsimd::fma(data[i], Vector(job.window[i]), sum);
      area += job.window[i];
    }
    const Vector mean = sum / area;
    for (int i = 0; i < job.window_size; ++i) data[i] = (data[i] - mean) * job.window[i];
    for (int i = job.window_size; i < job.fft_size; ++i) data[i] = Vector(0.0F);

    plan.exec(data, 1.0F, true);

    // The layout is r0 r1 i1 r2 i2 ...; r0 is zero, since the mean is gone.
    float* power = job.power + Index{first} * job.bins;
    for (int bin = 1; bin < job.bins; ++bin) {
      const Vector re = data[2 * bin - 1];
      const Vector im = data[2 * bin];
      (xsimd::fma(re, re, im * im) * job.weight).store_unaligned(lanes);
      for (int lane = 0; lane < used; ++lane) power[lane * job.bins + bin] += lanes[lane];
    }
  }
}

inline void resample(const ResampleJob& job) {
  const int whole = job.down / job.up;
  const int part = job.down % job.up;
  const float* input = job.input;
  int phase = job.phase;
  for (int i = 0; i < job.count; ++i) {
    const float* taps = job.taps + Index{phase} * job.length;
    Vector sum(0.0F);
    for (int k = 0; k < job.length; k += kLanes) {
      sum = xsimd::fma(load(input + k), load(taps + k), sum);
    }
    job.output[i] = xsimd::reduce_add(sum);
    input += whole;
    phase += part;
    if (phase >= job.up) {
      phase -= job.up;
      ++input;
    }
  }
}

// `Rows` positions by two vectors of channels. Six rows fill twelve of the sixteen registers
// with sums, which hides the latency of the multiply-add.
template <int Rows, bool Rectified>
inline void convolve_tile(const LayerJob& job, Index position, int channel) {
  const Index inputs = job.inputs;
  const Index outputs = job.outputs;
  Vector low[Rows];
  Vector high[Rows];
  for (int row = 0; row < Rows; ++row) {
    low[row] = Rectified ? load(job.bias + channel) : Vector(0.0F);
    high[row] = Rectified ? load(job.bias + channel + kLanes) : Vector(0.0F);
  }
  const float* weights = job.weights + channel;
  for (int tap = 0; tap < job.taps; ++tap) {
    const float* input = job.input + (position + job.offsets[tap]) * inputs;
    for (Index i = 0; i < inputs; ++i, weights += outputs) {
      const Vector first = load(weights);
      const Vector second = load(weights + kLanes);
      for (int row = 0; row < Rows; ++row) {
        const Vector value(input[row * inputs + i]);
        low[row] = xsimd::fma(value, first, low[row]);
        high[row] = xsimd::fma(value, second, high[row]);
      }
    }
  }
  const auto finish = [&job](Vector sum, Index at) {
    if (Rectified && job.residual != nullptr) sum += load(job.residual + at);
    (Rectified ? xsimd::max(sum, Vector(0.0F)) : sum).store_unaligned(job.output + at);
  };
  for (int row = 0; row < Rows; ++row) {
    finish(low[row], (position + row) * outputs + channel);
    finish(high[row], (position + row) * outputs + channel + kLanes);
  }
}

#ifdef __wasm__
constexpr int kMostRows =
    4;  // A browser has no fused multiply-add, and spills more sums than these.
#else
constexpr int kMostRows = 6;
#endif

template <int Rows, bool Rectified>
inline void convolve_in_tiles(const LayerJob& shared) {
  const LayerJob job = shared;  // A local copy cannot alias the output.
  for (int channel = 0; channel < job.outputs; channel += 2 * kLanes) {
    if (job.positions < Rows) {
      for (int at = 0; at < job.positions; ++at) convolve_tile<1, Rectified>(job, at, channel);
      continue;
    }
    const int last = job.positions - Rows;  // The last tile overlaps the one before.
    for (int at = 0; at < job.positions; at += Rows) {
      convolve_tile<Rows, Rectified>(job, at < last ? at : last, channel);
    }
  }
}

inline void convolve(const LayerJob& job) { convolve_in_tiles<kMostRows, true>(job); }

constexpr Index kChannels = 16;  // of the tracker's layers

inline Index first_of_tile(TiledRow row, int tile) {
  return tile / row.dilation * 4 * row.dilation + tile % row.dilation;
}

// The matrices of these two are those of Lavin and Gray (2016), "Fast algorithms for convolutional
// neural networks". They halve the multiplications.
inline void to_terms(TiledRow row, const float* input, float* terms) {
  const Index apart = row.dilation * kChannels;
  const Index term = row.tiles * kChannels;
  for (int tile = 0; tile < row.tiles; ++tile) {
    const float* first = input + first_of_tile(row, tile) * kChannels - apart;
    for (Index channel = 0; channel < kChannels; channel += kLanes) {
      Vector in[6];
      for (Index i = 0; i < 6; ++i) in[i] = load(first + i * apart + channel);
      const Vector even = in[4] - in[2] * 4.0F;
      const Vector odd = in[3] - in[1] * 4.0F;
      const Vector near_even = in[4] - in[2];
      const Vector near_odd = (in[3] - in[1]) * 2.0F;
      const Vector out[6] = {(in[0] - in[2]) * 4.0F + near_even,
                             even + odd,
                             even - odd,
                             near_even + near_odd,
                             near_even - near_odd,
                             in[5] - in[3] - near_odd * 2.0F};
      for (Index i = 0; i < 6; ++i)
        out[i].store_unaligned(terms + i * term + tile * kChannels + channel);
    }
  }
}

inline void convolve_terms(const WinogradJob& shared) {
  const WinogradJob job = shared;
  const Index term = job.row.tiles * kChannels;
  for (Index i = 0; i < 6; ++i) {
    // The usual 38 or 39 tiles come out more nearly even in fives than in sixes.
    convolve_in_tiles<(kMostRows < 5 ? kMostRows : 5), false>(
        {job.terms + i * term, job.offsets, 3, kChannels, kChannels,
         job.weights + i * 3 * kChannels * kChannels, nullptr, nullptr, job.row.tiles,
         job.products + i * term});
  }
  for (int tile = 0; tile < job.row.tiles; ++tile) {
    const Index first = first_of_tile(job.row, tile);
    for (Index channel = 0; channel < kChannels; channel += kLanes) {
      Vector in[6];
      for (Index i = 0; i < 6; ++i)
        in[i] = load(job.products + i * term + tile * kChannels + channel);
      const Vector near_sum = in[1] + in[2];
      const Vector near_difference = in[1] - in[2];
      const Vector far_sum = in[3] + in[4];
      const Vector far_difference = in[3] - in[4];
      const Vector out[4] = {in[0] + near_sum + far_sum, near_difference + far_difference * 2.0F,
                             near_sum + far_sum * 4.0F,
                             near_difference + far_difference * 8.0F + in[5]};
      for (Index i = 0; i < 4 && first + i * job.row.dilation < job.row.positions; ++i) {
        const Index at = (first + i * job.row.dilation) * kChannels + channel;
        const Vector sum = out[i] + load(job.bias + channel) + load(job.residual + at);
        xsimd::max(sum, Vector(0.0F)).store_unaligned(job.output + at);
      }
    }
  }
}

inline void attend(const AttentionJob& job) {
  Vector highest(-1e30F);
  for (Index first = 0; first < job.positions; first += kLanes) {
    Vector products[kLanes];
    for (Index lane = 0; lane < kLanes; ++lane) {
      const float* input = job.input + (first + lane) * kChannels;
      products[lane] = Vector(0.0F);
      for (Index i = 0; i < kChannels; i += kLanes) {
        products[lane] = xsimd::fma(load(input + i), load(job.query + i), products[lane]);
      }
    }
    const Vector scores = xsimd::haddp(products) * 2.0F;
    scores.store_unaligned(job.softmax + first);
    highest = xsimd::max(highest, scores);
  }
  const float top = xsimd::reduce_max(highest);
  Vector total(0.0F);
  for (Index i = 0; i < job.positions; i += kLanes) {
    // The bound keeps the softmax clear of denormal numbers, which are slow.
    const Vector exponential = xsimd::exp(xsimd::max(load(job.softmax + i) - top, Vector(-40.0F)));
    exponential.store_unaligned(job.softmax + i);
    total += exponential;
  }
  const float scale = 1 / xsimd::reduce_add(total);
  for (Index i = 0; i < job.positions; ++i) job.softmax[i] *= scale;
  for (Index channel = 0; channel < kChannels; channel += kLanes) {
    Vector attended(0.0F);
    Vector sum(0.0F);
    for (Index i = 0; i < job.positions; ++i) {
      const Vector values = load(job.input + i * kChannels + channel);
      attended = xsimd::fma(values, Vector(job.softmax[i]), attended);
      sum += values;
    }
    attended.store_unaligned(job.attended + channel);
    (sum / static_cast<float>(job.positions)).store_unaligned(job.mean + channel);
  }
}

inline void shifted_sum(const float* input, const int* offsets, const float* weights, int taps,
                        int count, float* output) {
  constexpr int kGroup = 4;
  int i = 0;
  for (; i + kGroup * kLanes <= count; i += kGroup * kLanes) {
    Vector sums[kGroup];
    for (Vector& sum : sums) sum = Vector(0.0F);
    for (int tap = 0; tap < taps; ++tap) {
      const Vector weight(weights[tap]);
      const float* from = input + i + offsets[tap];
      for (Index k = 0; k < kGroup; ++k) {
        sums[k] = xsimd::fma(load(from + k * kLanes), weight, sums[k]);
      }
    }
    for (Index k = 0; k < kGroup; ++k) sums[k].store_unaligned(output + i + k * kLanes);
  }
  for (; i < count; ++i) {
    float sum = 0;
    for (int tap = 0; tap < taps; ++tap) sum += weights[tap] * input[i + offsets[tap]];
    output[i] = sum;
  }
}

inline void log_values(float* values, int count, float floor) {
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    xsimd::log(load(values + i) + floor).store_unaligned(values + i);
  }
  for (; i < count; ++i) values[i] = xsimd::log(Vector(values[i] + floor)).get(0);
}

constexpr Kernels generic_kernels(const char* name) {
  return {name,   add_power_spectra, resample,  convolve, to_terms, convolve_terms,
          attend, shifted_sum,       log_values};
}

}  // namespace
}  // namespace jondo
