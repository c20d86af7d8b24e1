#include <doctest/doctest.h>

#include <utility>
#include <vector>

#include "dsp/numbers.h"
#include "lyrics/repeats.h"

namespace jondo {
namespace {

// From each time's line and gain to the numbers of the times that keep their words.
std::vector<int> kept_of(const std::vector<std::pair<int, float>>& times) {
  std::vector<SungLine> sung;
  sung.reserve(times.size());
  for (const auto& [line, gain] : times) {
    sung.push_back({line, {count_of(sung), count_of(sung) + 1}, gain});
  }
  std::vector<int> kept;
  for (const SungLine& line : without_repeats(sung, 10)) kept.push_back(line.strides.begin);
  return kept;
}

TEST_CASE("a line keeps its first time, unless a later one fits far better") {
  CHECK(kept_of({{0, 50}, {0, 59}, {1, 50}}) == std::vector{0, 2});
  CHECK(kept_of({{0, 5}, {0, 59}, {1, 50}}) == std::vector{1, 2});
  CHECK(kept_of({{0, 50}, {1, 5}, {0, 50}, {1, 50}}) == std::vector{0, 3});
  CHECK(kept_of({}).empty());
}

TEST_CASE("lines stay in order, and none loses its words to a repeat") {
  CHECK(kept_of({{0, 5}, {1, 90}, {0, 50}, {1, 20}}) == std::vector{0, 1});
  CHECK(kept_of({{0, 5}, {1, 5}, {0, 90}, {2, 50}}) == std::vector{0, 1, 3});
}

}  // namespace
}  // namespace jondo
