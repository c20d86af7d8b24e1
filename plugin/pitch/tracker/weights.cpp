#include <iterator>

#include "pitch/tracker/network.h"

namespace jondo {

Weights tracker_weights() {
  static const float kValues[] = {
#include "pitch/tracker/tracker_weights.inc"
  };
  return {kValues, std::size(kValues)};
}

}  // namespace jondo
