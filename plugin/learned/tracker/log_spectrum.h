// What the tracker hears: two spectra on a scale of pitch, relative to the level around them.
//
// In: audio at 16 kHz. Out: for each stride, 280 bins a third of a semitone apart, for two windows.
#pragma once

#include <vector>

#include "dsp/section.h"
#include "dsp/stft.h"

namespace jondo {

constexpr int kTrackerStride = 2;  // frames; the tracker runs 50 times a second
constexpr int kBinsPerSemitone = 3;

class LogSpectrum {
 public:
  static constexpr int kLowestMidi = 23;  // an octave under the lowest pitch
  static constexpr int kBins = 280;       // up to 6.6 kHz
  static constexpr int kWindows = 2;      // 64 ms resolves harmonics; 32 ms follows glides
  static constexpr int kLevelReach = 30;  // strides on each side

  LogSpectrum();

  // The linear spectra, which other stages share. Both windows have the same bins.
  struct Powers {
    std::vector<float> fine;
    std::vector<float> fast;
  };
  [[nodiscard]] const Stft& stft() const { return long_; }

  // Powers for `count` strides from stride `first` of the section: `bands` as
  // [stride][bin][window], `totals` for each stride, and `powers` as the Stft gives them.
  void measure(const Section& section, Blend blend, int first, int count, float* bands,
               float* totals, Powers& powers) const;

  // Turns one stride's bands into the network's input: 0 at 60 dB under the level around it, and
  // about 2 at that level. `total` must be readable for kLevelReach strides on each side.
  static void compress(const float* bands, const float* total, float* input);

 private:
  struct Band {
    int first_bin;
    int size;
    int weights;  // where they start in weights_
  };

  Stft long_;
  Stft short_;
  std::vector<Band> bands_;
  std::vector<float> weights_;
};

}  // namespace jondo
