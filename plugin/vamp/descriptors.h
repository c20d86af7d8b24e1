// The tables of parameters and outputs in Vamp's terms. All that these point to lasts as long as
// the library does.
#pragma once

#include "pipeline/outputs.h"
#include "vamp/abi.h"

namespace jondo {

// One for each of parameters().
const vamp::ParameterDescriptor** parameter_descriptors();

// `output` is a row of plugins().
vamp::OutputDescriptor* output_descriptor(const Output& output);

}  // namespace jondo
