// Likely transpositions between two melodies, from the time that each spends at each pitch.
#pragma once

#include <vector>

#include "study/melody.h"

namespace jondo {

class PitchProfile {
 public:
  // `weights` says how much each note counts.
  PitchProfile(const SungMelody& melody, const std::vector<double>& weights);

  // The pitch that is sung most.
  [[nodiscard]] double peak() const;

  // In semitones, best first. Each fits at least `least_fit` times as well as the best.
  [[nodiscard]] std::vector<double> shifts_to(const PitchProfile& other, int most,
                                              double least_fit = 0) const;

 private:
  int lowest_ = 0;  // the step of the first height
  std::vector<double> heights_;
};

}  // namespace jondo
