// The mean and spread of a stream of values.
#pragma once

#include <algorithm>
#include <cmath>

namespace jondo {

class Statistics {
 public:
  void add(double value, double weight = 1) {
    weight_ += weight;
    sum_ += weight * value;
    squares_ += weight * value * value;
  }

  // Both are 0 where there are no values.
  [[nodiscard]] float mean() const { return weight_ > 0 ? static_cast<float>(sum_ / weight_) : 0; }
  [[nodiscard]] float deviation() const {
    if (weight_ <= 0) return 0;
    return static_cast<float>(std::sqrt(std::max(squares_ - sum_ * sum_ / weight_, 0.0) / weight_));
  }

 private:
  double weight_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

}  // namespace jondo
