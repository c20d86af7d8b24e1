#include "python/distance.h"

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <array>
#include <stdexcept>
#include <utility>
#include <vector>

#include "python/arrays.h"
#include "python/interrupt.h"
#include "study/distance.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

class Shapes {
 public:
  // Each array is [values, weights][features][frames].
  Shapes(const std::vector<FloatArray>& melodies, const std::array<float, 4>& costs)
      : costs_{costs[0], costs[1], costs[2], costs[3]} {
    for (const FloatArray& array : melodies) {
      if (array.ndim() != 3 || array.shape(0) != 2 || array.size() == 0 ||
          array.shape(1) != melodies[0].shape(1)) {
        throw std::invalid_argument("frames must be values and weights, of the same features");
      }
      shapes_.emplace_back(Frames{array.data(0), array.data(1), static_cast<int>(array.shape(1)),
                                  static_cast<int>(array.shape(2))});
    }
  }

  [[nodiscard]] FloatArray between(const std::vector<std::array<int, 2>>& pairs,
                                   int threads) const {
    std::vector<ShapePair> chosen;
    chosen.reserve(pairs.size());
    for (const auto& [a, b] : pairs) chosen.push_back({&shapes_.at(a), &shapes_.at(b)});
    std::vector<float> found;
    {
      const py::gil_scoped_release released;
      found = distances(chosen, costs_, interruptible_workers(threads));
    }
    return to_array(std::move(found));
  }

 private:
  std::vector<Shape> shapes_;
  Costs costs_;
};

}  // namespace

void bind_distance(py::module_& module) {
  py::class_<Shapes>(module, "Shapes")
      .def(py::init<const std::vector<FloatArray>&, const std::array<float, 4>&>(), "melodies"_a,
           "costs"_a)
      .def("distances", &Shapes::between, "pairs"_a, "threads"_a);
}

}  // namespace jondo
