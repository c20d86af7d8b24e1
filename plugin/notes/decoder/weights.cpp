#include <iterator>

#include "notes/decoder/network.h"

namespace jondo {

Weights decoder_weights() {
  static const float kValues[] = {
#include "notes/decoder/decoder_weights.inc"
  };
  return {kValues, std::size(kValues)};
}

}  // namespace jondo
