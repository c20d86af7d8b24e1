// Hears which phone is sung. training/words trains it.
//
// In: mel bands for each stride of 20 ms, and the singer's pitch in Hz for each frame.
// Out: for each stride, the log probability of each phone.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "dsp/workers.h"
#include "lyrics/mel_bands.h"
#include "lyrics/phones.h"
#include "music/curve.h"
#include "nn/network.h"

namespace jondo {

// The bands against the level of the singing; their means over the singing nearby, which show the
// voice and the microphone; then whether there is a pitch, its height, and its rise and fall.
constexpr int kPhoneInputs = 2 * kMelBands + 4;

class PhoneInputs {
 public:
  // Both must outlive this.
  PhoneInputs(const std::vector<MelRow>& bands, const Curve& pitch);

  void write(int first, int count, float* rows) const;

 private:
  using Means = std::array<float, kMelBands>;  // dB

  [[nodiscard]] float hz_at(int stride) const;

  const std::vector<MelRow>& bands_;
  const Curve& pitch_;
  std::vector<Means> means_;  // one for each second
};

// Throws std::invalid_argument for a file that is not such a network.
SequenceNetwork read_phone_network(std::string_view bytes);
const SequenceNetwork& built_in_phone_network();

// As [stride][phone], for those `strides` only.
std::vector<float> hear_phones(const SequenceNetwork& network, const PhoneInputs& inputs,
                               Span strides, const Workers& workers);

}  // namespace jondo
