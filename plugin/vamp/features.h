// A transcription in Vamp's terms.
//
// In: a plugin's outputs, a transcription, and the host's time for the first sample. Out: a list of
// features for each output, timed on the host's clock.
#pragma once

#include <chrono>
#include <deque>
#include <string>
#include <vector>

#include "pipeline/outputs.h"
#include "vamp/abi.h"

namespace jondo {

using HostTime = std::chrono::nanoseconds;

void set_time(vamp::Feature& feature, HostTime time);

// Owns all that its lists point to. That of the salience is empty.
class FeatureSet {
 public:
  FeatureSet(const std::vector<Output>& outputs, const Transcription& found, HostTime start);
  FeatureSet(const FeatureSet&) = delete;
  FeatureSet& operator=(const FeatureSet&) = delete;

  [[nodiscard]] const std::vector<vamp::FeatureList>& lists() const { return lists_; }

 private:
  using Items = std::vector<vamp::FeatureOrDuration>;

  Items curve_items(const std::vector<float>& curve, HostTime start);
  Items event_items(const std::vector<Event>& events, const Output& output, HostTime start);

  // No more than these is kept, since memory peaks while the host makes its own copy. A deque
  // does not move its items as it grows.
  std::deque<std::vector<float>> values_;
  std::deque<std::string> labels_;
  std::deque<Items> items_;
  std::vector<vamp::FeatureList> lists_;
};

}  // namespace jondo
