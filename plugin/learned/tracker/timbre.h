// The voice's own loudness and vowel, read at its harmonics so that the guitar stays out.
//
// In: the power spectrum of 64 ms, and the pitch in Hz. Out: power in four bands.
#pragma once

#include <array>

namespace jondo {

// Power in four overlapping bands, centred on 350, 700, 1400 and 2800 Hz.
using Timbre = std::array<float, 4>;

// `power` must reach 4 kHz.
Timbre measure_timbre(const float* power, float bin_hz, float pitch_hz);

}  // namespace jondo
