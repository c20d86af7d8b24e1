#include "study/sung_tonic.h"

#include <cmath>
#include <utility>
#include <vector>

#include "music/curve.h"

namespace jondo {
namespace {

// The tonic is taken in the octave that puts the verse's median pitch from this far below it up to
// an octave higher. In 95 of 98 soleas that is the octave in which the verse comes to rest.
constexpr double kLowestMedian = -1.5;  // semitones
constexpr double kNear = 0.5;           // semitones: a note further from the tonic is another
constexpr double kLeastS = 0.5;  // of singing on the tonic; with less, the tuning says where it is

}  // namespace

double tonic_octave(const SungMelody& melody, double pitch) {
  std::vector<Weighted> pitches;
  for (const MelodyNote& note : melody) pitches.push_back({note.pitch, note.duration});
  const double middle = weighted_median(std::move(pitches));
  return pitch + 12 * std::floor((middle - pitch - kLowestMedian) / 12);
}

double sung_tonic(const SungMelody& melody, int pitch_class, double tuning_hz) {
  double tonic = tonic_octave(melody, pitch_class + 12 * std::log2(tuning_hz / kConcertA4Hz));
  for (int round = 0; round < 2; ++round) {
    std::vector<Weighted> near;
    double seconds = 0;
    for (const MelodyNote& note : melody) {
      if (std::abs(note.pitch - tonic) >= kNear) continue;
      near.push_back({note.pitch - tonic, note.duration});
      seconds += note.duration;
    }
    if (seconds >= kLeastS) tonic += weighted_median(std::move(near));
  }
  return tonic;
}

}  // namespace jondo
