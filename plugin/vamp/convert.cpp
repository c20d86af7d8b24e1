#include "vamp/convert.h"

#include <utility>

namespace jondo {

Vamp::Plugin::ParameterDescriptor describe(const Parameter& parameter) {
  Vamp::Plugin::ParameterDescriptor descriptor;
  descriptor.identifier = parameter.identifier;
  descriptor.name = parameter.name;
  descriptor.description = parameter.description;
  descriptor.unit = parameter.unit;
  descriptor.minValue = parameter.minimum;
  descriptor.maxValue = parameter.maximum;
  descriptor.defaultValue = parameter.default_value;
  descriptor.isQuantized = parameter.is_switch || !parameter.value_names.empty();
  descriptor.quantizeStep = descriptor.isQuantized ? 1 : 0;
  descriptor.valueNames = parameter.value_names;
  return descriptor;
}

Vamp::Plugin::OutputDescriptor describe(const Output& output) {
  using Descriptor = Vamp::Plugin::OutputDescriptor;
  Descriptor descriptor;
  descriptor.identifier = output.identifier;
  descriptor.name = output.name;
  descriptor.description = output.description;
  descriptor.unit = output.unit;
  descriptor.hasFixedBinCount = true;
  descriptor.binCount = output.bins;
  descriptor.binNames = output.bin_names;
  descriptor.hasKnownExtents = output.scale.high > 0;
  descriptor.minValue = output.scale.low;
  descriptor.maxValue = output.scale.high;
  descriptor.isQuantized = output.scale.whole;
  descriptor.quantizeStep = output.scale.whole ? 1 : 0;
  descriptor.sampleType =
      output.curve != nullptr ? Descriptor::FixedSampleRate : Descriptor::VariableSampleRate;
  descriptor.sampleRate = kFrameRate;  // for events, the resolution
  descriptor.hasDuration = output.has_duration;
  return descriptor;
}

Vamp::Plugin::FeatureList to_features(const Output& output, const Transcription& found,
                                      const Vamp::RealTime& start) {
  Vamp::Plugin::FeatureList features;
  if (output.curve != nullptr) {
    features.reserve((found.*output.curve).size());
    for (const float value : found.*output.curve) features.emplace_back().values = {value};
    // Hosts count on from the first frame, and pay for each timestamp that they are given.
    if (!features.empty()) {
      features.front().hasTimestamp = true;
      features.front().timestamp = start;
    }
    return features;
  }
  for (Event& event : output.events(found)) {
    Vamp::Plugin::Feature& feature = features.emplace_back();
    feature.hasTimestamp = true;
    feature.timestamp = start + Vamp::RealTime::fromSeconds(event.time);
    feature.hasDuration = output.has_duration;
    feature.duration = Vamp::RealTime::fromSeconds(event.duration);
    feature.values = std::move(event.values);
    feature.label = std::move(event.label);
  }
  return features;
}

}  // namespace jondo
