#include <utility>

#include "pipeline/method.h"

namespace jondo {

std::unique_ptr<Method> make_learned_method(const Options& options, GivenCurve given) {
  return make_paper_method(options, std::move(given));
}

}  // namespace jondo
