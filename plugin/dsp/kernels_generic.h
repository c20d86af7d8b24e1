// The kernels, written once over whichever vector width the including file is built for.
#pragma once

#include <cstddef>
#include <new>

#define POCKETFFT_NO_MULTITHREADING
#define POCKETFFT_CACHE_SIZE 0
#define POCKETFFT_NO_VECTORS  // we bring our own

// pocketfft then takes its buffers from malloc, which aligns them to 16 bytes, and vectors need
// more. Its unqualified calls find these two first.
namespace pocketfft::detail {
constexpr std::align_val_t kAlignment{64};
inline void* malloc(std::size_t size) { return ::operator new(size, kAlignment); }
inline void free(void* block) { ::operator delete(block, kAlignment); }
}  // namespace pocketfft::detail

#include <pythonic/numpy/fft/pocketfft.hpp>
#include <xsimd/xsimd.hpp>

#include "dsp/kernels.h"

// Sums stay in registers only if the loops over them are unrolled.
#if defined(__GNUC__) && !defined(__clang__)
#define JONDO_UNROLL_PRAGMA(text) _Pragma(#text)
#define JONDO_UNROLL(times) JONDO_UNROLL_PRAGMA(GCC unroll times)
#else
#define JONDO_UNROLL(times)
#endif

namespace jondo {
namespace {  // Internal linkage keeps the builds apart.

using Vector = xsimd::batch<float>;
constexpr int kLanes = static_cast<int>(Vector::size);
using Index = std::ptrdiff_t;

inline Vector load(const float* from) { return Vector::load_unaligned(from); }

// The lanes of two vectors, taken in turns.
inline void interleave(Vector a, Vector b, Vector& low, Vector& high) {
#if XSIMD_WITH_AVX512F  // where xsimd takes many instructions for each half
  const __m512i lanes = _mm512_set_epi32(23, 7, 22, 6, 21, 5, 20, 4, 19, 3, 18, 2, 17, 1, 16, 0);
  low = _mm512_permutex2var_ps(a, lanes, b);
  high = _mm512_permutex2var_ps(a, _mm512_or_si512(lanes, _mm512_set1_epi32(8)), b);
#else
  low = xsimd::zip_lo(a, b);
  high = xsimd::zip_hi(a, b);
#endif
}

// Transposes a square of kLanes vectors, by interleaving its halves once for each bit of kLanes.
template <int Span = kLanes>
XSIMD_INLINE void transpose(const Vector* rows, Vector* columns) {
  if constexpr (Span == 1) {
    for (Index i = 0; i < kLanes; ++i) columns[i] = rows[i];
  } else {
    Vector mixed[kLanes];
    for (Index i = 0; i < kLanes / 2; ++i) {
      interleave(rows[i], rows[i + kLanes / 2], mixed[2 * i], mixed[2 * i + 1]);
    }
    transpose<Span / 2>(mixed, columns);
  }
}

// Puts one frame into each lane of `data`. The lanes past `used` repeat the first.
inline void gather_frames(const SpectraJob& job, int first, int used, Vector* data) {
  const float* frames[kLanes];
  for (int lane = 0; lane < kLanes; ++lane) {
    frames[lane] = job.signal + Index{first + (lane < used ? lane : 0)} * job.hop;
  }
  int i = 0;
  for (; i + kLanes <= job.window_size; i += kLanes) {
    Vector rows[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) rows[lane] = load(frames[lane] + i);
    transpose(rows, data + i);
  }
  float* flat = reinterpret_cast<float*>(data);
  for (; i < job.window_size; ++i) {
    for (int lane = 0; lane < kLanes; ++lane) flat[i * kLanes + lane] = frames[lane][i];
  }
}

// The sum of term(0) to term(count - 1). Four partial sums do not wait for each other.
template <typename Term>
inline Vector sum_of(int count, const Term& term) {
  Vector sums[4];
  for (Vector& sum : sums) sum = Vector(0.0F);
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    for (int k = 0; k < 4; ++k) sums[k] += term(i + k);
  }
  for (; i < count; ++i) sums[0] += term(i);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// Adds the power in each of the first `used` lanes to its frame's row.
inline void scatter_powers(const SpectraJob& job, int first, int used, const Vector* data) {
  const Index bins = job.bins;
  const Vector weight(job.weight);
  float* power = job.power + first * bins;
  for (Index start = 1; start < bins; start += kLanes) {
    const Index size = bins - start < kLanes ? bins - start : kLanes;
    Vector columns[kLanes];
    for (Index i = 0; i < kLanes; ++i) {
      // The layout is r0 r1 i1 r2 i2 ...; r0 is zero, since the mean is gone.
      const Vector* bin = data + 2 * (start + (i < size ? i : 0)) - 1;
      columns[i] = xsimd::fma(bin[0], bin[0], bin[1] * bin[1]) * weight;
    }
    Vector rows[kLanes];
    transpose(columns, rows);
    for (Index lane = 0; lane < used; ++lane) {
      float* to = power + lane * bins + start;
      if (size == kLanes) {
        (load(to) + rows[lane]).store_unaligned(to);
        continue;
      }
      float values[kLanes];
      rows[lane].store_unaligned(values);
      for (Index i = 0; i < size; ++i) to[i] += values[i];
    }
  }
}

// Each lane of the transform carries one frame.
inline void add_power_spectra(const SpectraJob& shared) {
  const SpectraJob job = shared;  // A local copy cannot alias the output.
  const pocketfft::detail::rfftp<float> plan(job.fft_size);
  pocketfft::detail::arr<Vector> buffer(job.fft_size);
  Vector* data = buffer.data();
  const Vector area = sum_of(job.window_size, [&](int i) { return Vector(job.window[i]); });
  for (int first = 0; first < job.frames; first += kLanes) {
    const int used = job.frames - first < kLanes ? job.frames - first : kLanes;
    gather_frames(job, first, used, data);
    const Vector mean =
        sum_of(job.window_size, [&](int i) { return data[i] * job.window[i]; }) / area;
    for (int i = 0; i < job.window_size; ++i) data[i] = (data[i] - mean) * job.window[i];
    for (int i = job.window_size; i < job.fft_size; ++i) data[i] = Vector(0.0F);
    plan.exec(data, 1.0F, true);
    scatter_powers(job, first, used, data);
  }
}

// A vector of outputs at a time. With one phase, as from 48 kHz, they share their taps.
template <bool OnePhase>
inline void resample_in_vectors(const ResampleJob& shared) {
  const ResampleJob job = shared;
  const int whole = job.down / job.up;
  const int part = job.down % job.up;
  const float* input = job.input;
  int phase = job.phase;
  for (int first = 0; first < job.count; first += kLanes) {
    const float* inputs[kLanes];
    const float* taps[kLanes];
    Vector sums[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      inputs[lane] = input;
      taps[lane] = job.taps + (OnePhase ? 0 : Index{phase} * job.length);
      sums[lane] = Vector(0.0F);
      if (first + lane + 1 >= job.count) continue;  // Spare lanes repeat the last output.
      input += whole;
      phase += part;
      if (!OnePhase && phase >= job.up) {
        phase -= job.up;
        ++input;
      }
    }
    for (Index k = 0; k < job.length; k += kLanes) {
      for (int lane = 0; lane < kLanes; ++lane) {
        sums[lane] = xsimd::fma(load(inputs[lane] + k), load(taps[lane] + k), sums[lane]);
      }
    }
    const Vector outputs = xsimd::haddp(sums);
    if (first + kLanes <= job.count) {
      outputs.store_unaligned(job.output + first);
    } else {
      for (int i = first; i < job.count; ++i) job.output[i] = outputs.get(i - first);
    }
  }
}

inline void resample(const ResampleJob& job) {
  (job.up == 1 ? resample_in_vectors<true> : resample_in_vectors<false>)(job);
}

// `Rows` positions by `Width` vectors of channels. Their sums fill most of the registers, which
// hides the latency of the multiply-add. `Inputs` is job.inputs, or 0 if that is not known yet.
template <int Rows, int Width, int Inputs, bool Rectified>
XSIMD_INLINE void convolve_tile(const LayerJob& job, Index position, Index channel) {
  const Index inputs = Inputs > 0 ? Inputs : job.inputs;
  const Index outputs = job.outputs;
  Vector sums[Rows][Width];
  for (Index row = 0; row < Rows; ++row) {
    for (Index k = 0; k < Width; ++k) {
      sums[row][k] = Rectified ? load(job.bias + channel + k * kLanes) : Vector(0.0F);
    }
  }
  const float* weights = job.weights + channel;
  for (int tap = 0; tap < job.taps; ++tap) {
    const float* input = job.input + (position + job.offsets[tap]) * inputs;
    JONDO_UNROLL(2)
    for (Index i = 0; i < inputs; ++i, weights += outputs) {
      Vector factors[Width];
      for (Index k = 0; k < Width; ++k) factors[k] = load(weights + k * kLanes);
      JONDO_UNROLL(16)
      for (Index row = 0; row < Rows; ++row) {
        const Vector value(input[row * inputs + i]);
        for (Index k = 0; k < Width; ++k)
          sums[row][k] = xsimd::fma(value, factors[k], sums[row][k]);
      }
    }
  }
  JONDO_UNROLL(16)
  for (Index row = 0; row < Rows; ++row) {
    JONDO_UNROLL(4)
    for (Index k = 0; k < Width; ++k) {
      const Index at = (position + row) * outputs + channel + k * kLanes;
      Vector sum = sums[row][k];
      if (Rectified && job.residual != nullptr) sum += load(job.residual + at);
      (Rectified ? xsimd::max(sum, Vector(0.0F)) : sum).store_unaligned(job.output + at);
    }
  }
}

// Every position, for `Width` vectors of channels. The shape of a tile changes no sum.
template <int Rows, int Width, int Inputs = 0, bool Rectified = true>
inline void convolve_in_tiles(const LayerJob& shared, Index channel) {
  const LayerJob job = shared;
  // Tiles of two heights cover all but the shortest runs exactly.
  const int tiles = (job.positions + Rows - 1) / Rows;
  const int tall = job.positions - tiles * (Rows - 1);
  int at = 0;
  for (; at < tall * Rows; at += Rows)
    convolve_tile<Rows, Width, Inputs, Rectified>(job, at, channel);
  for (; at + Rows - 1 <= job.positions; at += Rows - 1) {
    convolve_tile<Rows - 1, Width, Inputs, Rectified>(job, at, channel);
  }
  for (; at < job.positions; ++at) convolve_tile<1, Width, Inputs, Rectified>(job, at, channel);
}

// The tile for at most 16 channels.
constexpr int kNarrowWidth = kLanes == 16 ? 1 : 2;
#ifdef __wasm__
constexpr int kNarrowRows = 4;  // A browser has no fused multiply-add, and spills more sums.
#else
constexpr int kNarrowRows = 12 / kNarrowWidth + (kLanes == 16 ? 1 : 0);  // 13 suits 39 tiles
#endif

inline void convolve(const LayerJob& job) {
  Index channel = 0;
  if constexpr (kLanes == 16) {  // AVX-512 has twice the registers.
    for (; channel + 64 <= job.outputs; channel += 64) convolve_in_tiles<6, 4>(job, channel);
    if (channel + 48 == job.outputs) return convolve_in_tiles<8, 3>(job, channel);
    if (channel + 32 == job.outputs) return convolve_in_tiles<8, 2>(job, channel);
  }
  for (; channel < job.outputs; channel += Index{kNarrowWidth} * kLanes) {
    if (job.inputs == 2) {  // The tracker's first layer would spend its time on so short a loop.
      convolve_in_tiles<kNarrowRows, kNarrowWidth, 2>(job, channel);
    } else {
      convolve_in_tiles<(kNarrowRows < 8 ? kNarrowRows : 8), kNarrowWidth>(job, channel);
    }
  }
}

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
    for (Index channel = 0; channel < kChannels; channel += Index{kNarrowWidth} * kLanes) {
      convolve_in_tiles<kNarrowRows, kNarrowWidth, kChannels, false>(
          {job.terms + i * term, job.offsets, 3, kChannels, kChannels,
           job.weights + i * 3 * kChannels * kChannels, nullptr, nullptr, job.row.tiles,
           job.products + i * term},
          channel);
    }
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

// AVX-512F has no arithmetic on 16 bits.
using Shorts =
    xsimd::make_sized_batch_t<std::int16_t, (2 * kLanes < kWarpLanes ? 2 * kLanes : kWarpLanes)>;

#if XSIMD_WITH_SSE2 && !XSIMD_WITH_AVX2  // where xsimd takes several instructions for each
inline Shorts smaller(Shorts a, Shorts b) { return _mm_min_epi16(a, b); }
inline Shorts larger(Shorts a, Shorts b) { return _mm_max_epi16(a, b); }
inline Shorts magnitude(Shorts a) { return larger(a, -a); }
#else
inline Shorts smaller(Shorts a, Shorts b) { return xsimd::min(a, b); }
inline Shorts larger(Shorts a, Shorts b) { return xsimd::max(a, b); }
inline Shorts magnitude(Shorts a) { return xsimd::abs(a); }
#endif

template <bool OneFeature>
void warp_lanes(const WarpJob job, Index lane) {
  const auto at = [lane](const WarpLanes* lanes) {
    return Shorts::load_unaligned(reinterpret_cast<const std::int16_t*>(lanes) + lane);
  };
  const auto put = [lane](Shorts shorts, WarpLanes* lanes) {
    shorts.store_unaligned(reinterpret_cast<std::int16_t*>(lanes) + lane);
  };
  const Index features = OneFeature ? 1 : job.features;
  const Shorts cap(job.cap), warp(job.warp), jump(job.jump);
  const Shorts value = at(job.values), weight = at(job.weights), before = at(job.least);
  Shorts least(kUnreachable), back1 = at(job.totals - 1), back2 = least, back3 = least;
  for (Index j = 0; j < job.columns; ++j) {
    const WarpLanes* other = job.others + j * features;
    Shorts cost = weight * smaller(magnitude(value - at(other)), cap);
    for (Index f = 1; f < features; ++f) {
      cost += at(job.weights + f) * smaller(magnitude(at(job.values + f) - at(other + f)), cap);
    }
    const Shorts back0 = at(job.totals + j);
    const Shorts warped = smaller(smaller(back0, back2), xsimd::sadd(back3, warp));
    const Shorts reached = smaller(smaller(back1, xsimd::sadd(warped, warp)) - before, jump);
    const Shorts total = larger(xsimd::sadd(reached, cost), at(job.floors + j));
    put(total, job.totals + j);
    least = smaller(least, total);
    back3 = back2;
    back2 = back1;
    back1 = back0;
  }
  put(least, job.least);
}

inline void warp_row(const WarpJob& job) {
  for (Index lane = 0; lane < kWarpLanes; lane += Shorts::size) {
    (job.features == 1 ? warp_lanes<true> : warp_lanes<false>)(job, lane);
  }
}

constexpr Kernels generic_kernels(const char* name) {
  return {name,   add_power_spectra, resample,   convolve, to_terms, convolve_terms,
          attend, shifted_sum,       log_values, warp_row};
}

}  // namespace
}  // namespace jondo
