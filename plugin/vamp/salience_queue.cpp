#include "vamp/salience_queue.h"

#include <algorithm>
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
  }
  if (count > 0 && !std::exchange(has_begun_, true)) set_time(items_.front().feature, start);
  return {static_cast<unsigned>(count), items_.data()};
}

}  // namespace jondo
