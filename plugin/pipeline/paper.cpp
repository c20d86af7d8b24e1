#include <stdexcept>

#include "pipeline/method.h"

namespace jondo {

std::unique_ptr<Method> make_paper_method(const Options&, GivenCurve) {
  throw std::invalid_argument("the paper's method is not built yet");
}

}  // namespace jondo
