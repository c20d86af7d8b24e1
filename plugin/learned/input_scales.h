// The scales on which the networks' inputs lie. Stored models were taught on them.
#pragma once

#include <cmath>

namespace jondo {

// Nearly linear up to `scale`, and never past 2.
inline float squash(float value, float scale) { return 2 * value / (2 * scale + std::abs(value)); }

inline float decibels(float power) { return 10 * std::log10(power + 1e-20F); }

}  // namespace jondo
