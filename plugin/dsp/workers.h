// Fork and join over a few threads, with a place to stop early.
#pragma once

#include <functional>

#include "dsp/stage_clock.h"

namespace jondo {

class Workers {
 public:
  // `threads` of 0 means every core. `checkpoint` runs on the calling thread between tasks, and
  // may throw to stop the work.
  explicit Workers(int threads = 1, std::function<void()> checkpoint = {});

  // Runs task(0) to task(count - 1). Tasks must not depend on each other, so that the result
  // does not depend on the number of threads. No thread outlives the call.
  void for_each(int count, const std::function<void(int)>& task) const;

  // Runs task(first, count) over [0, total) in runs of at most `size`.
  void for_runs(int total, int size, const std::function<void(int, int)>& task) const;

  void checkpoint() const;

  // Names the work that follows. Only the calling thread may.
  void stage(const char* name) const { clock_.enter(name); }
  [[nodiscard]] const StageSeconds& stage_seconds() const { return clock_.seconds(); }

  [[nodiscard]] int threads() const { return threads_; }

 private:
  int threads_;
  std::function<void()> checkpoint_;
  mutable StageClock clock_;
};

}  // namespace jondo
