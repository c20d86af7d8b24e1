#include "paper/melodia/selection.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/smoothing.h"

namespace jondo {
namespace {

using Pairs = std::vector<std::pair<int, int>>;

// A frame has few contours, so the overlaps add up to a small multiple of the track.
Pairs octave_duplicates(const std::vector<Contour>& contours, float tolerance_cents) {
  Pairs pairs;
  for (int i = 0; i < count_of(contours); ++i) {
    const Contour& earlier = contours[i];
    for (int j = i + 1; j < count_of(contours) && contours[j].begin < earlier.end(); ++j) {
      const Contour& later = contours[j];
      const int end = std::min(earlier.end(), later.end());
      double sum = 0;
      for (int frame = later.begin; frame < end; ++frame) {
        sum += earlier.at(frame).cents - later.at(frame).cents;
      }
      const double interval = std::abs(sum) / (end - later.begin);
      if (std::abs(interval - 1200) <= tolerance_cents) pairs.emplace_back(i, j);
    }
  }
  return pairs;
}

// How far each contour lies from the moving mean pitch of those that are kept, in cents.
std::vector<float> distances_from_trend(const std::vector<Contour>& contours,
                                        const std::vector<bool>& kept, int frames, int radius) {
  std::vector<float> trend(frames);
  std::vector<float> weights(frames);
  for (int i = 0; i < count_of(contours); ++i) {
    if (!kept[i]) continue;
    const Contour& contour = contours[i];
    const float weight = contour.total_salience();
    for (int frame = contour.begin; frame < contour.end(); ++frame) {
      trend[frame] += weight * static_cast<float>(contour.at(frame).cents);
      weights[frame] += weight;
    }
  }
  for (int frame = 0; frame < frames; ++frame) {
    if (weights[frame] > 0) trend[frame] /= std::exchange(weights[frame], 1.0F);
  }
  trend = moving_mean(trend, radius);
  weights = moving_mean(weights, radius);

  std::vector<float> distances;
  distances.reserve(contours.size());
  for (const Contour& contour : contours) {
    double sum = 0;
    double weight = 0;
    for (int frame = contour.begin; frame < contour.end(); ++frame) {
      sum += weights[frame] * static_cast<float>(contour.at(frame).cents) - trend[frame];
      weight += weights[frame];
    }
    distances.push_back(weight > 0 ? static_cast<float>(std::abs(sum) / weight) : 0);
  }
  return distances;
}

Curve strongest(const std::vector<Contour>& contours, const std::vector<bool>& kept, int frames) {
  Curve melody(frames);
  std::vector<float> best(frames);
  for (int i = 0; i < count_of(contours); ++i) {
    if (!kept[i]) continue;
    const Contour& contour = contours[i];
    for (int frame = contour.begin; frame < contour.end(); ++frame) {
      if (contour.total_salience() <= best[frame]) continue;
      best[frame] = contour.total_salience();
      melody[frame] = to_hz(contour.at(frame).cents);
    }
  }
  return melody;
}

}  // namespace

Curve select_melody(const std::vector<Contour>& contours, int frames,
                    const SelectionSettings& settings, const Workers& workers) {
  const Pairs duplicates = octave_duplicates(contours, settings.octave_tolerance_cents);
  std::vector<bool> kept(contours.size(), true);
  const auto measure = [&] {
    workers.checkpoint();
    return distances_from_trend(contours, kept, frames, to_frames(settings.trend_s / 2));
  };

  // Each pass starts again from all contours, with the better trend that the last one left.
  for (int pass = 0; pass < settings.passes; ++pass) {
    std::vector<float> distances = measure();
    kept.assign(contours.size(), true);
    for (const auto& [a, b] : duplicates) {
      const int farther = distances[a] > distances[b] ? a : b;
      const int nearer = a + b - farther;
      const bool outweighs = contours[farther].total_salience() >
                             settings.decisive_ratio * contours[nearer].total_salience();
      kept[outweighs ? nearer : farther] = false;
    }
    distances = measure();
    for (int i = 0; i < count_of(contours); ++i) {
      if (distances[i] > settings.max_distance_cents) kept[i] = false;
    }
  }
  return strongest(contours, kept, frames);
}

}  // namespace jondo
