// What is kept of the audio to hear the words in it: 14 MB an hour.
//
// In: sections of audio at 16 kHz. Out: for each stride of 20 ms, the power in 40 mel bands.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "dsp/section.h"
#include "dsp/stft.h"
#include "dsp/workers.h"

namespace jondo {

constexpr int kPhoneStride = 2;  // frames
constexpr double kStrideS = static_cast<double>(kPhoneStride) / kFrameRate;
constexpr int kMelBands = 40;  // from 100 Hz to 7 kHz
constexpr float kMelStepDb = 0.01F;

using MelRow = std::array<std::int16_t, kMelBands>;  // in steps of kMelStepDb, re full scale

class MelBands {
 public:
  MelBands();

  void add(const Section& section, Blend blend, const Workers& workers);
  [[nodiscard]] const std::vector<MelRow>& rows() const { return rows_; }

 private:
  struct Band {
    int first_bin;
    std::vector<float> weights;
  };

  Stft stft_;
  std::vector<Band> bands_;
  std::vector<MelRow> rows_;
};

}  // namespace jondo
