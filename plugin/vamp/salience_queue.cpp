#include "vamp/salience_queue.h"

#include <algorithm>
#include <chrono>
#include <utility>

namespace jondo {

void SalienceQueue::add(const SalienceFrame& frame) {
  waiting_.push_back(frame == zeros_ ? nullptr : std::make_unique<SalienceFrame>(frame));
}

vamp::FeatureList SalienceQueue::take(std::size_t most, HostTime start) {
  const std::size_t count = std::min(most, waiting_.size());
  taken_.clear();
  items_.assign(2 * count, {});
  for (std::size_t i = 0; i < count; ++i) {
    const auto& frame = taken_.emplace_back(std::move(waiting_.front()));
    waiting_.pop_front();
    items_[i].feature.value_count = kSalienceBins;
    items_[i].feature.values = frame ? frame->data() : zeros_.data();
    // Each has its time, or Sonic Visualiser's grid drifts where a frame is no whole number of
    // samples, as at 22,050 Hz.
    set_time(items_[i].feature, start + next_time_);
    next_time_ += HostTime(std::chrono::seconds(1)) / kFrameRate;
  }
  return {static_cast<unsigned>(count), items_.data()};
}

}  // namespace jondo
