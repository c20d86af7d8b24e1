#include "vamp/features.h"

#include <cmath>
#include <cstddef>
#include <utility>

namespace jondo {
namespace {

using Items = std::vector<vamp::FeatureOrDuration>;
constexpr std::chrono::seconds kSecond(1);

HostTime from_seconds(double seconds) {
  const double whole = std::trunc(seconds);
  return std::llround(whole) * kSecond + HostTime(std::llround((seconds - whole) * 1e9));
}

int whole_seconds(HostTime time) { return static_cast<int>(time / kSecond); }
int nanoseconds_over(HostTime time) { return static_cast<int>((time % kSecond).count()); }

void set_time(vamp::Feature& feature, HostTime time) {
  feature.has_timestamp = 1;
  feature.seconds = whole_seconds(time);
  feature.nanoseconds = nanoseconds_over(time);
}

Items curve_items(std::vector<float>& values, HostTime start) {
  Items items(2 * values.size());
  for (std::size_t frame = 0; frame < values.size(); ++frame) {
    items[frame].feature.value_count = 1;
    items[frame].feature.values = &values[frame];
    items[values.size() + frame].duration = {};
  }
  // Hosts count on from the first frame, and pay for each timestamp that they are given.
  if (!items.empty()) set_time(items.front().feature, start);
  return items;
}

Items event_items(std::vector<Event>& events, bool has_duration, HostTime start) {
  Items items(2 * events.size());
  for (std::size_t i = 0; i < events.size(); ++i) {
    Event& event = events[i];
    vamp::Feature& feature = items[i].feature;
    set_time(feature, start + from_seconds(event.time));
    feature.value_count = static_cast<unsigned>(event.values.size());
    feature.values = event.values.data();
    feature.label = event.label.empty() ? nullptr : event.label.data();
    const HostTime length = from_seconds(event.duration);
    items[events.size() + i].duration = {has_duration, whole_seconds(length),
                                         nanoseconds_over(length)};
  }
  return items;
}

}  // namespace

FeatureSet::FeatureSet(const std::vector<Output>& outputs, Transcription found, HostTime start)
    : found_(std::move(found)), events_(outputs.size()), items_(outputs.size()) {
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const Output& output = outputs[i];
    if (output.curve != nullptr) {
      items_[i] = curve_items(found_.*output.curve, start);
    } else {
      events_[i] = output.events(found_);
      items_[i] = event_items(events_[i], output.has_duration, start);
    }
    lists_.push_back({static_cast<unsigned>(items_[i].size() / 2), items_[i].data()});
  }
}

}  // namespace jondo
