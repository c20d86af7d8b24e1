// The salience on its way from the analysis to the host.
//
// A plugin is not told which output is wanted, but a host drops the others' features after each
// call. So the grid goes out as it is made, and costs memory only in a host that keeps it.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <vector>

#include "stages/salience_grid.h"
#include "vamp/abi.h"
#include "vamp/features.h"

namespace jondo {

class SalienceQueue {
 public:
  void add(const SalienceFrame& frame);

  // Up to `most` frames, which last until the next call. `start` is the time of the run's first.
  vamp::FeatureList take(std::size_t most, HostTime start);

 private:
  // Null for zeros: a digital silence of any length is analysed only once it has ended.
  std::deque<std::unique_ptr<SalienceFrame>> waiting_;
  std::vector<std::unique_ptr<SalienceFrame>> taken_;
  std::vector<vamp::FeatureOrDuration> items_;
  SalienceFrame zeros_{};
  HostTime next_time_{};  // from the run's first frame
};

}  // namespace jondo
