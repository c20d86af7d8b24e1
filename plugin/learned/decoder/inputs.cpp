#include "learned/decoder/inputs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "learned/input_scales.h"
#include "learned/tracker/log_spectrum.h"

namespace jondo {
namespace {

constexpr int kMargin = 67;  // frames; the smoothing and the widest running mean reach this far

// Frames from `first`, which may lie outside the track: there they hold 0.
using Series = std::vector<float>;

// Under a triangle that reaches 2 * radius frames on each side.
std::vector<double> triangle_sum(std::vector<double> values, int radius) {
  std::vector<double> running(values.size() + 1);
  for (int pass = 0; pass < 2; ++pass) {
    std::partial_sum(values.begin(), values.end(), running.begin() + 1);
    for (int i = 0; i < count_of(values); ++i) {
      values[i] =
          running[std::min(i + radius + 1, count_of(values))] - running[std::max(i - radius, 0)];
    }
  }
  return values;
}

// Each value less the mean of the sung frames around it; 0 where none is near.
Series deviation(const Series& values, const Series& sung, int radius) {
  std::vector<double> weighted(values.size());
  for (int i = 0; i < count_of(values); ++i) weighted[i] = values[i] * sung[i];
  const std::vector<double> sums = triangle_sum(std::move(weighted), radius);
  const std::vector<double> counts = triangle_sum({sung.begin(), sung.end()}, radius);
  Series result(values.size());
  for (int i = 0; i < count_of(values); ++i) {
    if (counts[i] > 0.5) result[i] = values[i] - static_cast<float>(sums[i] / counts[i]);
  }
  return result;
}

// Takes out what moves faster than a voice can, which differs between two copies of a recording.
// It reaches neither into a rest nor across a difference of much more than `leap`.
Series smoothed(const Series& values, const Series& sung, float leap) {
  constexpr std::array<float, 7> kGaussian = {0.05F, 0.26F, 0.71F, 1, 0.71F, 0.26F, 0.05F};
  constexpr int kReach = kGaussian.size() / 2;
  Series result = values;
  for (int i = kReach; i < count_of(values) - kReach; ++i) {
    if (sung[i] == 0) continue;
    float sum = 0;
    float total = 0;
    for (int lag = -kReach; lag <= kReach; ++lag) {
      const float difference = values[i + lag] - values[i];
      const float square = difference * difference / (leap * leap);
      const float weight = kGaussian[lag + kReach] * sung[i + lag] / (1 + square * square);
      sum += weight * difference;
      total += weight;
    }
    result[i] += sum / total;
  }
  return result;
}

struct Measures {
  Series sung;
  Series semitones;
  Series level_db;
  Series voice_db;
  std::array<Series, std::tuple_size_v<Timbre>> vowel_db;  // each band's part of the voice
};

// From the sung strides on each side only, so that a curve that is given back sounds the same.
Timbre timbre_at(const Performance& performance, int frame) {
  const auto sung = [&](int at) {
    return at < count_of(performance.pitch) && performance.pitch[at] > 0;
  };
  int before = frame - frame % kTrackerStride;
  int after = frame + frame % kTrackerStride;
  if (!sung(before)) before = after;
  if (!sung(after)) after = before;
  Timbre bands{};
  for (int band = 0; band < count_of(bands) && sung(before); ++band) {
    bands[band] = performance.timbre[before / kTrackerStride][band] +
                  performance.timbre[after / kTrackerStride][band];
  }
  return bands;
}

Measures measure(const Performance& performance, int first, int count) {
  const Series zeros(count);
  Measures found{zeros, zeros, zeros, zeros, {zeros, zeros, zeros, zeros}};
  const int frames = count_of(performance.pitch);
  for (int i = 0; i < count; ++i) {
    const int frame = first + i;
    const bool inside = frame >= 0 && frame < frames;
    found.level_db[i] = 2 * decibels(inside ? performance.level[frame] : 0);
    if (!inside || performance.pitch[frame] <= 0) continue;
    found.sung[i] = 1;
    found.semitones[i] = to_cents(performance.pitch[frame]) / 100;
    const Timbre bands = timbre_at(performance, frame);
    const float total = std::accumulate(bands.begin(), bands.end(), 1e-20F);
    found.voice_db[i] = decibels(total);
    for (int band = 0; band < count_of(bands); ++band) {
      found.vowel_db[band][i] = decibels(bands[band] / total + 1e-3F);
    }
  }
  constexpr float kLeapSemitones = 4;
  constexpr float kLeapDb = 30;
  found.semitones = smoothed(found.semitones, found.sung, kLeapSemitones);
  found.voice_db = smoothed(found.voice_db, found.sung, kLeapDb);
  for (Series& band : found.vowel_db) band = smoothed(band, found.sung, kLeapDb);
  return found;
}

}  // namespace

void decoder_inputs(const Performance& performance, int first, int count, float* rows) {
  const Measures found = measure(performance, first - kMargin, count + 2 * kMargin);
  const Series& sung = found.sung;
  const Series in_cycle = deviation(found.semitones, sung, 4);
  const Series in_note = deviation(found.semitones, sung, 12);
  const Series in_figure = deviation(found.semitones, sung, 32);
  const Series voice_db = deviation(found.voice_db, sung, 24);
  const Series level_db = deviation(found.level_db, sung, 32);

  for (int i = kMargin; i < kMargin + count; ++i) {
    float* row = rows + std::ptrdiff_t{i - kMargin} * kDecoderInputs;
    std::fill_n(row, kDecoderInputs, 0.0F);
    row[kLevel] = squash(std::clamp(level_db[i], -40.0F, 40.0F), 8);
    if (sung[i] == 0) continue;
    // From `lag` frames before to as many after, or as far as the singing goes.
    const auto change = [&](const Series& series, int lag) {
      int before = i;
      int after = i;
      while (before > i - lag && sung[before - 1] > 0) --before;
      while (after < i + lag && sung[after + 1] > 0) ++after;
      return series[after] - series[before];
    };
    const auto vowel_change = [&](int lag) {
      float sum = 0;
      for (const Series& band : found.vowel_db) sum += std::abs(change(band, lag));
      return sum;
    };
    row[kVoiceLevel] = squash(voice_db[i], 5);
    row[kVoiceLevelSlope] = squash(change(found.voice_db, 1), 2);
    row[kFastVowelChange] = squash(vowel_change(2), 12);
    row[kSlowVowelChange] = squash(vowel_change(6), 12);
    row[kSung] = 1;
    row[kGentleSlope] = squash(change(found.semitones, 1), 0.3F);
    row[kSteepSlope] = squash(change(found.semitones, 1), 2);
    row[kPitchInCycle] = squash(in_cycle[i], 0.5F);
    row[kPitchInNote] = squash(in_note[i], 1);
    row[kPitchInFigure] = squash(in_figure[i], 1);
    row[kLeapInFigure] = std::clamp(in_figure[i], -6.0F, 6.0F) / 2;
  }
}

}  // namespace jondo
