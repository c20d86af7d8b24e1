#include "music/curve.h"

namespace jondo {

Curve plausible(Curve hz) {
  for (float& value : hz) {
    if (std::isnan(value) || value < 1 || value > 20000) value = 0;
  }
  return hz;
}

std::vector<Span> voiced_spans(const Curve& hz, int longest_rest) {
  return spans_where(count_of(hz), longest_rest, [&](int frame) { return !(hz[frame] <= 0); });
}

}  // namespace jondo
