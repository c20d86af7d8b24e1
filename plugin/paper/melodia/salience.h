// Pitch salience by harmonic summation, and its peaks: the candidates for the melody.
//
// In: one frame's power spectrum.
// Out: up to ten pitches in cents from 440 Hz, each with its salience, which is a sum of
// magnitudes.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "dsp/spectral_peaks.h"
#include "stages/salience_grid.h"

namespace jondo {

struct SalienceSettings {
  float min_hz = 120;
  float max_hz = 720;
  int harmonics = 20;
  float harmonic_decay = 0.8F;  // each harmonic's weight over that of the one below
  float range_db = 40;          // weaker spectral peaks do not count
};

// Small, since those of a whole track are kept.
struct Candidate {
  float salience = 0;               // 0 marks an empty place
  std::int16_t cents = 0;           // from 440 Hz
  std::int16_t harmonicity_db = 0;  // its harmonics over the spectrum beside them
};

// A frame's strongest candidates, strongest first.
constexpr int kCandidates = 10;
using Candidates = std::array<Candidate, kCandidates>;

// Holds its own working memory, so each thread needs its own.
class Salience {
 public:
  Salience(int bins, float bin_hz, const SalienceSettings& settings);

  // From one frame's power spectrum.
  Candidates candidates(const float* power);

  // The whole function behind the last candidates, with its highest value as 1.
  [[nodiscard]] SalienceFrame on_grid() const;

 private:
  struct Comb {
    std::vector<int> offsets;
    std::vector<float> weights;
    void apply(const std::vector<float>& input, std::vector<float>& output) const;
  };

  void sum_harmonics(const std::vector<SpectralPeak>& peaks);

  SalienceSettings settings_;
  float bin_hz_;
  std::vector<float> loudness_;
  PeakFinder peak_finder_;
  Comb harmonics_;
  Comb spread_;
  float lowest_cents_;  // of salience_[0]
  int pitch_bins_;      // of salience_ that lie in the pitch range, and one more on each side

  std::vector<float> weighted_;  // power
  std::vector<float> partials_;  // magnitude by pitch
  std::vector<float> summed_;
  std::vector<float> salience_;
  std::vector<int> tops_;
};

}  // namespace jondo
