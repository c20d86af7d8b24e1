#include "stages/channel_choice.h"

#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "dsp/numbers.h"

namespace jondo {
namespace {

// A mean over the track needs no overlap, so frames lie 160 ms apart.
constexpr int kStride = 16;
// Hiss has a high band ratio, so a channel 20 dB under the other is not considered.
constexpr double kSilentShare = 0.01;
// Faint frames weigh as much as loud ones in the paper's mean, so a codec moves it by up to 0.2 dB.
constexpr double kTieDb = 0.5;

double magnitude_sum(const float* power, float bin_hz, float low_hz, float high_hz) {
  double sum = 0;
  const int end = round_to_int(high_hz / bin_hz);
  for (int bin = round_to_int(low_hz / bin_hz) + 1; bin < end; ++bin) sum += std::sqrt(power[bin]);
  return sum;
}

}  // namespace

Blend blend_of(Channel channel) {
  if (channel == Channel::kLeft) return {1, 0};
  if (channel == Channel::kRight) return {0, 1};
  return {};
}

ChannelChoice::ChannelChoice() : stft_(1024, 1024, 6000) {}

void ChannelChoice::add(const Section& section, const Workers& workers) {
  stereo_ = section.channels == 2;
  if (!stereo_) return;
  workers.for_each(2, [&](int channel) {
    const int count = (section.frames + kStride - 1) / kStride;
    std::vector<float> spectra;
    stft_.power(section, blend_of(channel == 0 ? Channel::kLeft : Channel::kRight), 0, kStride,
                count, spectra);
    Evidence& evidence = evidence_[channel];
    evidence.power += std::accumulate(spectra.begin(), spectra.end(), 0.0);
    for (std::ptrdiff_t frame = 0; frame < count; ++frame) {
      const float* power = &spectra[frame * stft_.bins()];
      const double upper = magnitude_sum(power, stft_.bin_hz(), 500, 6000);
      const double lower = magnitude_sum(power, stft_.bin_hz(), 80, 400);
      if (upper <= 0 || lower <= 0) continue;
      evidence.ratio_sum_db += 20 * std::log10(upper / lower);
      evidence.upper_sum += upper;
      evidence.lower_sum += lower;
      ++evidence.frames;
    }
  });
}

Channel ChannelChoice::choice(Channel asked, float margin_db) const {
  if (!stereo_) return Channel::kMix;
  if (asked != Channel::kAuto) return asked;
  const auto& [left, right] = evidence_;
  if (right.frames == 0 || right.power < kSilentShare * left.power) return Channel::kLeft;
  if (left.frames == 0 || left.power < kSilentShare * right.power) return Channel::kRight;
  const double lead_db = left.ratio_sum_db / left.frames - right.ratio_sum_db / right.frames;
  if (std::abs(lead_db) < margin_db) return Channel::kMix;
  if (std::abs(lead_db) <
      kTieDb) {  // the ratio of the whole track's bands, where loud frames count
    const bool left_leads = left.upper_sum / left.lower_sum >= right.upper_sum / right.lower_sum;
    return left_leads ? Channel::kLeft : Channel::kRight;
  }
  return lead_db >= 0 ? Channel::kLeft : Channel::kRight;
}

}  // namespace jondo
