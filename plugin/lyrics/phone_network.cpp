#include "lyrics/phone_network.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "dsp/numbers.h"
#include "nn/embedded.h"

namespace jondo {
namespace {

constexpr int kSecond = kFrameRate / kPhoneStride;  // strides
constexpr int kReach = 15;                          // s on each side, for the means
constexpr float kUnsungWeight = 1e-3F;              // so that there is a mean where no one sings
constexpr float kRangeDb = 50;                      // under the level; all that is fainter is alike
constexpr float kUnitDb = 15;
constexpr float kMiddleHz = 260;

}  // namespace

PhoneInputs::PhoneInputs(const std::vector<MelRow>& bands, const Curve& pitch)
    : bands_(bands), pitch_(pitch), means_((bands.size() + kSecond - 1) / kSecond) {
  std::vector<Means> sums(means_.size());
  std::vector<float> weights(means_.size());
  for (int stride = 0; stride < count_of(bands); ++stride) {
    const float weight = hz_at(stride) > 0 ? 1 : kUnsungWeight;
    const MelRow& row = bands[stride];
    const int floor = *std::max_element(row.begin(), row.end()) - round_to_int(70 / kMelStepDb);
    if (floor < -25000) continue;  // digital silence
    weights[stride / kSecond] += weight;
    for (int band = 0; band < kMelBands; ++band) {
      const auto steps = static_cast<float>(std::max<int>(row[band], floor));
      sums[stride / kSecond][band] += weight * kMelStepDb * steps;
    }
  }
  for (int second = 0; second < count_of(means_); ++second) {
    const int end = std::min(second + kReach + 1, count_of(means_));
    float total = 1e-9F;
    for (int nearby = std::max(second - kReach, 0); nearby < end; ++nearby) {
      total += weights[nearby];
      for (int band = 0; band < kMelBands; ++band) means_[second][band] += sums[nearby][band];
    }
    for (float& mean : means_[second]) mean /= total;
  }
}

float PhoneInputs::hz_at(int stride) const {
  const int frame = stride * kPhoneStride;
  return frame >= 0 && frame < count_of(pitch_) ? pitch_[frame] : 0;
}

void PhoneInputs::write(int first, int count, float* rows) const {
  for (int stride = first; stride < first + count; ++stride, rows += kPhoneInputs) {
    const Means& means = means_[stride / kSecond];
    const float level = *std::max_element(means.begin(), means.end());
    const auto scaled = [&](float db) {
      return (std::clamp(db - level, -kRangeDb, kRangeDb) + kUnitDb) / kUnitDb;
    };
    for (int band = 0; band < kMelBands; ++band) {
      rows[band] = scaled(kMelStepDb * static_cast<float>(bands_[stride][band]));
      rows[kMelBands + band] = scaled(means[band]);
    }
    const float hz = hz_at(stride);
    const float before = hz_at(stride - 1);
    const float semitones = hz > 0 && before > 0 ? to_cents(hz, before) / 100 : 0;
    float* of_pitch = rows + std::ptrdiff_t{2} * kMelBands;
    of_pitch[0] = hz > 0 ? 1 : 0;
    of_pitch[1] = hz > 0 ? std::log2(hz / kMiddleHz) : 0;
    of_pitch[2] = std::clamp(semitones, 0.0F, 2.0F);
    of_pitch[3] = std::clamp(-semitones, 0.0F, 2.0F);
  }
}

SequenceNetwork read_phone_network(std::string_view bytes) {
  return read_whole(bytes, "jondo-phones", [](WeightsFile& file) {
    return SequenceNetwork(file, "", kPhoneInputs, kPhones);
  });
}

const SequenceNetwork& built_in_phone_network() {
  static const SequenceNetwork kNetwork = read_phone_network(built_in_file("phones"));
  return kNetwork;
}

std::vector<float> hear_phones(const SequenceNetwork& network, const PhoneInputs& inputs,
                               Span strides, const Workers& workers) {
  const auto source = [&](int first, int count, float* rows) {
    inputs.write(strides.begin + first, count, rows);
  };
  std::vector<float> scores = network.run(strides.size(), source, workers);
  for (auto row = scores.begin(); row != scores.end(); row += kPhones) {
    const float most = *std::max_element(row, row + kPhones);
    const auto add = [&](float sum, float logit) { return sum + std::exp(logit - most); };
    const float total = most + std::log(std::accumulate(row, row + kPhones, 0.0F, add));
    std::for_each(row, row + kPhones, [&](float& logit) { logit -= total; });
  }
  return scores;
}

}  // namespace jondo
