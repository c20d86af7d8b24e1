#include "paper/melodia/salience.h"

#include <algorithm>
#include <cmath>

#include "dsp/kernels.h"
#include "dsp/numbers.h"
#include "dsp/rounding.h"
#include "music/curve.h"
#include "paper/harmonicity.h"
#include "paper/melodia/equal_loudness.h"

namespace jondo {
namespace {

constexpr float kPitchBinCents = 10;
constexpr int kSpread = 10;  // pitch bins: a partial supports pitches up to a semitone away

// The kernel is fastest on multiples of 32.
int padded(int count) { return (count + 31) / 32 * 32; }

}  // namespace

void Salience::Comb::apply(const std::vector<float>& input, std::vector<float>& output) const {
  kernels().shifted_sum(input.data(), offsets.data(), weights.data(), count_of(offsets),
                        count_of(output), output.data());
}

Salience::Salience(int bins, float bin_hz, const SalienceSettings& settings)
    : settings_(settings),
      bin_hz_(bin_hz),
      loudness_(equal_loudness_weights(bins, bin_hz)),
      peak_finder_(bins, bin_hz),
      lowest_cents_(kPitchBinCents * (std::floor(to_cents(settings.min_hz) / kPitchBinCents) - 1)),
      pitch_bins_(round_to_int((to_cents(settings.max_hz) - lowest_cents_) / kPitchBinCents) + 2),
      weighted_(bins),
      summed_(padded(padded(pitch_bins_) + 2 * kSpread)),
      salience_(padded(pitch_bins_)),
      tops_(pitch_bins_) {
  for (int harmonic = 1; harmonic <= settings.harmonics; ++harmonic) {
    harmonics_.offsets.push_back(round_to_int(1200 * std::log2(harmonic) / kPitchBinCents));
    harmonics_.weights.push_back(
        static_cast<float>(std::pow(settings.harmonic_decay, harmonic - 1)));
  }
  for (int pitch_bin = 1 - kSpread; pitch_bin < kSpread; ++pitch_bin) {
    spread_.offsets.push_back(kSpread + pitch_bin);
    spread_.weights.push_back(
        static_cast<float>(std::pow(std::cos(kPi / 2 * pitch_bin / kSpread), 2)));
  }
  partials_.resize(summed_.size() + harmonics_.offsets.back());
}

// On an axis of cents, harmonics lie at fixed distances. So the sum over peaks, harmonics and
// neighbouring pitches comes apart into two short filters.
void Salience::sum_harmonics(const std::vector<SpectralPeak>& peaks) {
  std::fill(partials_.begin(), partials_.end(), 0.0F);
  const auto last = static_cast<float>(partials_.size() - 1);
  for (const SpectralPeak& peak : peaks) {
    const float position = (peak.cents - lowest_cents_) / kPitchBinCents + kSpread;
    if (position < 0 || position >= last) continue;
    const int pitch_bin = static_cast<int>(position);
    // Weighted only now, since a sloping filter would shift the peak.
    const float magnitude = peak.magnitude * std::sqrt(loudness_[peak.bin]);
    const float upper = (position - static_cast<float>(pitch_bin)) * magnitude;
    partials_[pitch_bin] += magnitude - upper;
    partials_[pitch_bin + 1] += upper;
  }
  harmonics_.apply(partials_, summed_);
  spread_.apply(summed_, salience_);
}

Candidates Salience::candidates(const float* power) {
  for (int bin = 0; bin < count_of(weighted_); ++bin) weighted_[bin] = power[bin] * loudness_[bin];
  sum_harmonics(peak_finder_.find(power, settings_.range_db));

  int count = 0;
  for (int pitch_bin = 1; pitch_bin + 1 < pitch_bins_; ++pitch_bin) {
    tops_[count] = pitch_bin;
    count += static_cast<int>(salience_[pitch_bin] > salience_[pitch_bin - 1]) &
             static_cast<int>(salience_[pitch_bin] >= salience_[pitch_bin + 1]);
  }
  // Counting the stronger ones ranks a few peaks faster than sorting them does.
  for (int i = 0; i < count; ++i) summed_[i] = salience_[tops_[i]];
  Candidates found{};
  for (int i = 0; i < count; ++i) {
    int rank = 0;
    for (int j = 0; j < i; ++j) rank += static_cast<int>(summed_[j] >= summed_[i]);
    for (int j = i + 1; j < count; ++j) rank += static_cast<int>(summed_[j] > summed_[i]);
    if (rank >= kCandidates) continue;
    const float* top = &salience_[tops_[i]];
    const float pitch_bin =
        static_cast<float>(tops_[i]) + parabolic_offset(top[-1], top[0], top[1]);
    const float cents = lowest_cents_ + kPitchBinCents * pitch_bin;
    const float db = harmonicity_db(weighted_.data(), count_of(weighted_), bin_hz_, to_hz(cents));
    found[rank] = {*top, static_cast<std::int16_t>(round_quickly(cents)),
                   static_cast<std::int16_t>(round_quickly(db))};
  }
  return found;
}

SalienceFrame Salience::on_grid() const {
  SalienceFrame frame{};
  const auto begin = salience_.begin() + 1;
  const float highest = *std::max_element(begin, begin + std::max(pitch_bins_ - 2, 1));
  if (highest <= 0) return frame;
  for (int pitch_bin = 1; pitch_bin + 1 < pitch_bins_; ++pitch_bin) {
    const int bin =
        nearest_salience_bin(lowest_cents_ + kPitchBinCents * static_cast<float>(pitch_bin));
    if (bin < 0 || bin >= kSalienceBins) continue;
    frame[bin] = std::max(frame[bin], salience_[pitch_bin] / highest);
  }
  return frame;
}

}  // namespace jondo
