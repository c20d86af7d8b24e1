// Where the time goes, for the speed benchmark.
#pragma once

#include <chrono>
#include <map>
#include <string_view>

namespace jondo {

using StageSeconds = std::map<std::string_view, double>;  // the names are string literals

class StageClock {
 public:
  // The wall time from now to the next call counts for this stage.
  void enter(const char* stage) {
    const Clock::time_point now = Clock::now();
    seconds_[stage_] += std::chrono::duration<double>(now - since_).count();
    stage_ = stage;
    since_ = now;
  }

  [[nodiscard]] const StageSeconds& seconds() const { return seconds_; }

 private:
  using Clock = std::chrono::steady_clock;
  StageSeconds seconds_;
  const char* stage_ = "reading";
  Clock::time_point since_ = Clock::now();
};

}  // namespace jondo
