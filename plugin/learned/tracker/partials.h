// The strengths of a pitch's first harmonics, by which a reed or a string differs from a vowel.
//
// In: one stride's bands of the LogSpectrum, as powers. Out: decibels under the strongest.
#pragma once

#include <array>
#include <cstdint>

namespace jondo {

// Harmonics 1 to 9, and then the noise between three pairs of them. Bytes, to spare memory.
using Partials = std::array<std::uint8_t, 12>;

constexpr float kFaintestPartialDb = 60;

// `cents` are from 440 Hz.
Partials measure_partials(const float* bands, float cents);

// How far under the first two harmonics lies what is beside them: the odd ones of the octave below.
float clearness_db(const float* bands, float cents);

}  // namespace jondo
