#include "stages/onset_functions.h"

#include <algorithm>
#include <cmath>

#include "dsp/smoothing.h"
#include "dsp/statistics.h"
#include "music/sung_pitch.h"

namespace jondo {
namespace {

constexpr double kLongestCycleS = 0.25;  // a vibrato of 4 Hz
constexpr float kSlopeSigmaS = 0.0435F;
constexpr float kPaperFrameS = 128.0F / 44100;
constexpr double kVolumeRadiusS = 0.145;
constexpr float kDeepestDrop = 1e-3F;  // -60 dB
// On a steady note the deviation is so small that any tremble would score as a dip.
constexpr float kLeastDeviationCents = 30;

// Peaks that the pitch climbs to and falls from by some cents, which the jitter on a flat note
// does not.
std::vector<int> pitch_peaks(const std::vector<float>& cents) {
  constexpr float kLeastSwingCents = 15;
  std::vector<int> peaks;
  bool rising = false;
  int extreme = 0;
  for (int i = 1; i < count_of(cents); ++i) {
    const float gain = rising ? cents[i] - cents[extreme] : cents[extreme] - cents[i];
    if (gain > 0) {
      extreme = i;
    } else if (gain < -kLeastSwingCents) {
      if (rising) peaks.push_back(extreme);
      rising = !rising;
      extreme = i;
    }
  }
  return peaks;
}

}  // namespace

std::vector<float> envelope_function(const Curve& pitch) {
  std::vector<float> envelope(pitch.size());
  for (const Span span : voiced_spans(pitch)) {
    const std::vector<float> cents = cents_in(pitch, span);
    const std::vector<int> peaks = pitch_peaks(cents);
    for (int i = 1; i < count_of(peaks); ++i) {
      if (peaks[i] - peaks[i - 1] > to_frames(kLongestCycleS)) continue;
      envelope[span.begin + (peaks[i - 1] + peaks[i]) / 2] =
          std::abs(cents[peaks[i]] - cents[peaks[i - 1]]);
    }
  }
  return envelope;
}

std::vector<float> slope_function(const Curve& pitch) {
  std::vector<float> slope(pitch.size());
  for (const Span span : voiced_spans(pitch)) {
    int frame = span.begin;
    for (const float cents : gaussian_slope(cents_in(pitch, span), kSlopeSigmaS * kFrameRate)) {
      slope[frame++] = std::abs(cents) * kFrameRate * kPaperFrameS;
    }
  }
  return slope;
}

std::vector<float> volume_function(const std::vector<float>& level) {
  std::vector<float> volume = moving_mean(level, to_frames(kVolumeRadiusS));
  for (int frame = 0; frame < count_of(level); ++frame) {
    const float around = volume[frame];
    volume[frame] = around > 0 ? 20 * std::log10(std::max(level[frame] / around, kDeepestDrop)) : 0;
  }
  return volume;
}

std::vector<float> dip_function(const Curve& pitch, const std::vector<Span>& spans) {
  std::vector<float> dip(pitch.size());
  for (const Span span : spans) {
    const std::vector<float> cents = cents_in(pitch, span);
    Statistics statistics;
    for (const float value : cents) statistics.add(value);
    const float mean = statistics.mean();
    const float deviation = std::max(statistics.deviation(), kLeastDeviationCents);
    int frame = span.begin;
    for (const float value : cents) dip[frame++] = (value - mean) / deviation;
  }
  return dip;
}

}  // namespace jondo
