// Mono audio at the analysis rate, as one section: for running a single stage on it.
#pragma once

#include <vector>

#include "dsp/section.h"
#include "python/arrays.h"

namespace jondo {

class WholeSection {
 public:
  explicit WholeSection(const FloatArray& samples) : padded_(kMargin) {
    padded_.insert(padded_.end(), samples.data(), samples.data() + samples.size());
    padded_.resize(padded_.size() + kMargin + kHop);
    section_ = {0, static_cast<int>(samples.size() / kHop), 1, {&padded_[kMargin], nullptr}};
  }
  [[nodiscard]] const Section& get() const { return section_; }

 private:
  static constexpr int kMargin = Section::kMargin * kHop;
  std::vector<float> padded_;
  Section section_;
};

}  // namespace jondo
