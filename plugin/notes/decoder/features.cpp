#include "notes/decoder/features.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "pitch/tracker/log_spectrum.h"

namespace jondo {
namespace {

constexpr int kMargin = 64;  // frames; the widest running mean reaches this far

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

// Nearly linear up to `scale`, and never past 2.
float squash(float value, float scale) { return 2 * value / (2 * scale + std::abs(value)); }

float decibels(float power) { return 10 * std::log10(power + 1e-20F); }

struct Measures {
  Series sung;
  Series semitones;
  Series level_db;
  Series voice_db;
  std::vector<Timbre> vowel_db;  // each band's part of the voice
};

// From the sung steps on each side only, so that a curve that is given back sounds the same.
Timbre timbre_at(const Performance& performance, int frame) {
  const auto sung = [&](int at) {
    return at < count_of(performance.pitch) && performance.pitch[at] > 0;
  };
  int before = frame - frame % kTrackerStep;
  int after = frame + frame % kTrackerStep;
  if (!sung(before)) before = after;
  if (!sung(after)) after = before;
  Timbre bands{};
  for (int band = 0; band < count_of(bands) && sung(before); ++band) {
    bands[band] = performance.timbre[before / kTrackerStep][band] +
                  performance.timbre[after / kTrackerStep][band];
  }
  return bands;
}

Measures measure(const Performance& performance, int first, int count) {
  Measures found{Series(count), Series(count), Series(count), Series(count),
                 std::vector<Timbre>(count)};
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
      found.vowel_db[i][band] = decibels(bands[band] / total + 1e-3F);
    }
  }
  return found;
}

}  // namespace

void decoder_features(const Performance& performance, int first, int count, float* rows) {
  const Measures found = measure(performance, first - kMargin, count + 2 * kMargin);
  const Series& sung = found.sung;
  const std::array<Series, 3> pitch = {deviation(found.semitones, sung, 4),
                                       deviation(found.semitones, sung, 12),
                                       deviation(found.semitones, sung, 32)};
  const Series voice = deviation(found.voice_db, sung, 24);
  const Series level = deviation(found.level_db, sung, 32);

  for (int i = kMargin; i < kMargin + count; ++i, rows += kDecoderInputs) {
    std::fill_n(rows, kDecoderInputs, 0.0F);
    rows[0] = squash(std::clamp(level[i], -40.0F, 40.0F), 8);
    if (sung[i] == 0) continue;
    const auto near = [&](int lag) { return sung[i + lag] > 0 ? i + lag : i; };
    const auto vowel_change = [&](int lag) {
      float change = 0;
      for (int band = 0; band < count_of(Timbre{}); ++band) {
        change += std::abs(found.vowel_db[near(lag)][band] - found.vowel_db[near(-lag)][band]);
      }
      return squash(change, 12);
    };
    const float slope = found.semitones[near(1)] - found.semitones[near(-1)];
    rows[1] = squash(voice[i], 5);
    rows[2] = squash(found.voice_db[near(1)] - found.voice_db[near(-1)], 2);
    rows[3] = vowel_change(2);
    rows[4] = vowel_change(6);
    rows[5] = 1;
    rows[6] = squash(slope, 0.3F);
    rows[7] = squash(slope, 2);
    rows[8] = squash(pitch[0][i], 0.5F);
    rows[9] = squash(pitch[1][i], 1);
    rows[10] = squash(pitch[2][i], 1);
    rows[11] = std::clamp(pitch[2][i], -6.0F, 6.0F) / 2;
  }
}

}  // namespace jondo
