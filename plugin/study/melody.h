// The notes of a melody, in the one shape that every study starts from.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

namespace jondo {

constexpr double kLongRestS = 1.0;  // a longer one says no more about the melody

struct MelodyNote {
  double onset;     // s
  double end;       // s
  double duration;  // s; never so short that it could not be divided by
  double pitch;     // as sung: MIDI, with A4 at 440 Hz
};

using SungMelody = std::vector<MelodyNote>;  // in order of onset

// From rows of onset, duration and pitch.
// Throws std::invalid_argument if there are none, or if one is no note.
SungMelody melody_from(const std::vector<std::array<double, 3>>& rows);

// In seconds. The note must not be the last.
inline double rest_after(const SungMelody& melody, int note) {
  return std::max(melody[note + 1].onset - melody[note].end, 0.0);
}

double mean_duration(const SungMelody& melody);

struct Weighted {
  double value;
  double weight;
};

// The least value that has half of the weight at or below it; `otherwise` where there are none.
double weighted_median(std::vector<Weighted> values, double otherwise = 0);

}  // namespace jondo
