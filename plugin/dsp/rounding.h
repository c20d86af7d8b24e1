// Rounding for inner loops.
#pragma once

#include <cmath>

namespace jondo {

// The nearest whole number, without the call to the maths library that std::lround makes.
inline int round_quickly(float value) {
  return static_cast<int>(value + std::copysign(0.5F, value));
}

}  // namespace jondo
