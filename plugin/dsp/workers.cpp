#include "dsp/workers.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace jondo {

Workers::Workers(int threads, std::function<void()> checkpoint)
    : threads_(threads > 0 ? threads
                           : std::max(1, static_cast<int>(std::thread::hardware_concurrency()))),
      checkpoint_(std::move(checkpoint)) {}

void Workers::checkpoint() const {
  if (checkpoint_) checkpoint_();
}

void Workers::for_each(int count, const std::function<void(int)>& task) const {
  std::atomic<int> next{0};
  std::mutex failure_lock;
  std::exception_ptr failure;
  const auto work = [&](bool caller) {
    try {
      for (int index = next++; index < count; index = next++) {
        if (caller) checkpoint();
        task(index);
      }
    } catch (...) {
      next = count;
      const std::scoped_lock lock(failure_lock);
      if (!failure) failure = std::current_exception();
    }
  };

  const int extra = std::max(std::min(threads_, count) - 1, 0);
  std::vector<std::thread> helpers;
  helpers.reserve(extra);
  for (int i = 0; i < extra; ++i) {
    try {
      helpers.emplace_back(work, false);
    } catch (const std::system_error&) {
      break;  // The system has no more threads; those that we have take all the tasks.
    }
  }
  work(true);
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

void Workers::for_runs(int total, int size, const std::function<void(int, int)>& task) const {
  for_each((total + size - 1) / size,
           [&](int run) { task(run * size, std::min(size, total - run * size)); });
}

}  // namespace jondo
