// The tables of parameters and outputs, and a transcription, in Vamp's terms.
#pragma once

#include <vamp-sdk/Plugin.h>

#include "pipeline/outputs.h"
#include "pipeline/parameters.h"

namespace jondo {

Vamp::Plugin::ParameterDescriptor describe(const Parameter& parameter);
Vamp::Plugin::OutputDescriptor describe(const Output& output);

// `start` is the host's time for the first sample.
Vamp::Plugin::FeatureList to_features(const Output& output, const Transcription& found,
                                      const Vamp::RealTime& start);

}  // namespace jondo
