#include "vamp/features.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace jondo {
namespace {

constexpr std::chrono::seconds kSecond(1);

HostTime from_seconds(double seconds) {
  const double whole = std::trunc(seconds);
  return std::llround(whole) * kSecond + HostTime(std::llround((seconds - whole) * 1e9));
}

int whole_seconds(HostTime time) { return static_cast<int>(time / kSecond); }
int nanoseconds_over(HostTime time) { return static_cast<int>((time % kSecond).count()); }

}  // namespace

void set_time(vamp::Feature& feature, HostTime time) {
  feature.has_timestamp = 1;
  feature.seconds = whole_seconds(time);
  feature.nanoseconds = nanoseconds_over(time);
}

FeatureSet::Items FeatureSet::curve_items(const std::vector<float>& curve, HostTime start) {
  std::vector<float>& values = values_.emplace_back(curve);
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

FeatureSet::Items FeatureSet::event_items(const std::vector<Event>& events, const Output& output,
                                          HostTime start) {
  const auto bins = static_cast<unsigned>(output.bins);
  std::vector<float>& values = values_.emplace_back(events.size() * bins);
  Items items(2 * events.size());
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Event& event = events[i];
    vamp::Feature& feature = items[i].feature;
    set_time(feature, start + from_seconds(event.time));
    feature.value_count = bins;
    feature.values = values.data() + i * bins;
    std::copy_n(event.values.begin(), bins, feature.values);
    feature.label = event.label.empty() ? nullptr : labels_.emplace_back(event.label).data();
    const HostTime length = from_seconds(event.duration);
    items[events.size() + i].duration = {output.has_duration, whole_seconds(length),
                                         nanoseconds_over(length)};
  }
  return items;
}

FeatureSet::FeatureSet(const std::vector<Output>& outputs, const Transcription& found,
                       HostTime start) {
  for (const Output& output : outputs) {
    Items& items = items_.emplace_back();
    if (output.curve != nullptr) items = curve_items(found.*output.curve, start);
    if (output.events != nullptr) items = event_items(output.events(found), output, start);
    lists_.push_back({static_cast<unsigned>(items.size() / 2), items.data()});
  }
}

}  // namespace jondo
