// The grid on which a method shows its evidence for each pitch.
//
// The bins are the same for every method and pitch range, since a host asks for their names before
// it sets a parameter.
#pragma once

#include <array>

#include "music/curve.h"

namespace jondo {

constexpr int kSalienceLowestMidi = 30;  // of bin 0
constexpr int kSalienceBinsPerSemitone = 3;
constexpr int kSalienceBins = 184;  // 46 to 1,568 Hz

// From 0 to 1. All are 0 in digital silence, as are those outside the pitch range.
using SalienceFrame = std::array<float, kSalienceBins>;

// Both take cents from 440 Hz. The nearest bin may lie outside the grid.
inline float salience_cents(int bin) {
  return 100 * (kSalienceLowestMidi - kMidiA4 + static_cast<float>(bin) / kSalienceBinsPerSemitone);
}
inline int nearest_salience_bin(float cents) {
  return round_to_int((cents - salience_cents(0)) * kSalienceBinsPerSemitone / 100);
}

}  // namespace jondo
