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

  // In semitones, best first.
  [[nodiscard]] std::vector<double> shifts_to(const PitchProfile& other, int most) const;

 private:
  int lowest_ = 0;  // the step of the first height
  std::vector<double> heights_;
};

}  // namespace jondo
