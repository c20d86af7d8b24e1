// A transcription in Vamp's terms.
//
// In: a plugin's outputs, a transcription, and the host's time for the first sample. Out: a list of
// features for each output, timed on the host's clock.
#pragma once

#include <chrono>
#include <vector>

#include "pipeline/outputs.h"
#include "vamp/abi.h"

namespace jondo {

using HostTime = std::chrono::nanoseconds;

// Owns all that its lists point to.
class FeatureSet {
 public:
  FeatureSet(const std::vector<Output>& outputs, Transcription found, HostTime start);
  FeatureSet(const FeatureSet&) = delete;
  FeatureSet& operator=(const FeatureSet&) = delete;

  vamp::FeatureList* lists() { return lists_.data(); }

 private:
  Transcription found_;
  std::vector<std::vector<Event>> events_;  // this and the next two: for each output
  std::vector<std::vector<vamp::FeatureOrDuration>> items_;
  std::vector<vamp::FeatureList> lists_;
};

}  // namespace jondo
