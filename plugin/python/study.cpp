#include "python/study.h"

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "python/arrays.h"
#include "python/interrupt.h"
#include "study/align.h"
#include "study/distance.h"
#include "study/follow.h"
#include "study/scan.h"

namespace py = pybind11;
using py::literals::operator""_a;

namespace jondo {
namespace {

using OutlineArray = py::array_t<std::int16_t, py::array::c_style>;
using CostList = std::array<float, 4>;

Costs to_costs(const CostList& list) { return {list[0], list[1], list[2], list[3]}; }

// The array is [values, weights][features][frames].
Frames to_frames(const FloatArray& array, const FloatArray& partner) {
  if (array.ndim() != 3 || partner.ndim() != 3 || array.shape(0) != 2 || array.size() == 0 ||
      array.shape(1) != partner.shape(1)) {
    throw std::invalid_argument("frames must be values and weights, of the same features");
  }
  return {array.data(0), array.data(1), static_cast<int>(array.shape(1)),
          static_cast<int>(array.shape(2))};
}

// Rows that are made of ints alone, as a matrix.
template <typename Row>
py::array_t<int> to_matrix(const std::vector<Row>& rows) {
  const std::array<std::size_t, 2> shape{rows.size(), sizeof(Row) / sizeof(int)};
  return py::array_t<int>(shape, reinterpret_cast<const int*>(rows.data()));
}

float follow_frames(const FloatArray& lead, const FloatArray& other, float shift,
                    const CostList& costs, std::vector<int>* path) {
  const Frames leading = to_frames(lead, other);
  const Frames following = to_frames(other, lead);
  const py::gil_scoped_release released;
  return follow(leading, following, shift, to_costs(costs), path);
}

float follow_cost(const FloatArray& lead, const FloatArray& other, float shift,
                  const CostList& costs) {
  return follow_frames(lead, other, shift, costs, nullptr);
}

py::tuple follow_path(const FloatArray& lead, const FloatArray& other, float shift,
                      const CostList& costs) {
  std::vector<int> path;
  const float cost = follow_frames(lead, other, shift, costs, &path);
  return py::make_tuple(cost, py::array_t<int>(static_cast<py::ssize_t>(path.size()), path.data()));
}

py::tuple align_frames(const FloatArray& a, const FloatArray& b, float shift, const CostList& costs,
                       float reward) {
  const Frames first = to_frames(a, b);
  const Frames second = to_frames(b, a);
  Alignment found;
  {
    const py::gil_scoped_release released;
    found = align(first, second, shift, to_costs(costs), reward);
  }
  return py::make_tuple(found.score, to_matrix(found.pairs));
}

py::array_t<int> scan_outlines(const OutlineArray& phrase, const OutlineArray& joined,
                               const std::vector<int>& lengths) {
  if (phrase.size() == 0 || phrase.size() > kLongestPhrase) {
    throw std::invalid_argument("the phrase is empty or too long");
  }
  Scanner scanner({phrase.data(), static_cast<int>(phrase.size())});
  const std::int16_t* next = joined.data();
  py::ssize_t left = joined.size();
  std::vector<Place> places;
  {
    const py::gil_scoped_release released;
    int number = 0;
    for (const int length : lengths) {
      if (length < 0 || length > left) throw std::invalid_argument("the lengths do not fit");
      scanner.scan({next, length}, number++, places);
      next += length;
      left -= length;
    }
  }
  return to_matrix(places);
}

class Shapes {
 public:
  Shapes(const std::vector<FloatArray>& melodies, const CostList& costs) : costs_(to_costs(costs)) {
    for (const FloatArray& array : melodies) shapes_.emplace_back(to_frames(array, melodies[0]));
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

void bind_study(py::module_& module) {
  module.attr("OUTLINE_STEPS") = kOutlineSteps;
  module.def("follow_cost", follow_cost, "lead"_a, "other"_a, "shift"_a, "costs"_a);
  module.def("follow_path", follow_path, "lead"_a, "other"_a, "shift"_a, "costs"_a);
  module.def("align_frames", align_frames, "a"_a, "b"_a, "shift"_a, "costs"_a, "reward"_a);
  module.def("scan_outlines", scan_outlines, "phrase"_a, "joined"_a, "lengths"_a);
  py::class_<Shapes>(module, "Shapes")
      .def(py::init<const std::vector<FloatArray>&, const CostList&>(), "melodies"_a, "costs"_a)
      .def("distances", &Shapes::between, "pairs"_a, "threads"_a);
}

}  // namespace jondo
