#include "vamp/descriptors.h"

#include <cstddef>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "pipeline/parameters.h"

namespace jondo {
namespace {

class Descriptors {
 public:
  Descriptors() {
    for (const Parameter& parameter : parameters()) {
      parameter_list_.push_back(&parameters_.emplace_back(describe(parameter)));
    }
    for (const PluginEntry& plugin : plugins()) {
      for (const Output& output : plugin.outputs) outputs_[&output] = describe(output);
    }
  }

  const vamp::ParameterDescriptor** parameter_list() { return parameter_list_.data(); }
  vamp::OutputDescriptor* of(const Output& output) { return &outputs_.at(&output); }

 private:
  // An array of `size` names, with nulls after the given ones.
  const char** c_strings(const std::vector<std::string>& names, std::size_t size) {
    std::vector<const char*>& array = name_arrays_.emplace_back();
    for (const std::string& name : names) array.push_back(name.c_str());
    array.resize(size);
    return array.data();
  }

  vamp::ParameterDescriptor describe(const Parameter& parameter) {
    const bool whole = parameter.is_switch || !parameter.value_names.empty();
    vamp::ParameterDescriptor descriptor{};
    descriptor.identifier = parameter.identifier;
    descriptor.name = parameter.name;
    descriptor.description = parameter.description;
    descriptor.unit = parameter.unit;
    descriptor.minimum = parameter.minimum;
    descriptor.maximum = parameter.maximum;
    descriptor.default_value = parameter.default_value;
    descriptor.is_quantized = whole;
    descriptor.quantize_step = whole ? 1 : 0;
    descriptor.value_names = c_strings(parameter.value_names, parameter.value_names.size() + 1);
    return descriptor;
  }

  vamp::OutputDescriptor describe(const Output& output) {
    vamp::OutputDescriptor descriptor{};
    descriptor.identifier = output.identifier;
    descriptor.name = output.name;
    descriptor.description = output.description;
    descriptor.unit = output.unit;
    descriptor.has_fixed_bin_count = 1;
    descriptor.bin_count = output.bins;
    descriptor.bin_names = c_strings(output.bin_names, output.bins);  // old hosts read every one
    descriptor.has_known_extents = output.scale.high > 0;
    descriptor.minimum = output.scale.low;
    descriptor.maximum = output.scale.high;
    descriptor.is_quantized = output.scale.whole;
    descriptor.quantize_step = output.scale.whole ? 1 : 0;
    descriptor.sample_type = output.rate > 0 ? vamp::kFixedSampleRate : vamp::kVariableSampleRate;
    // At a variable rate, it is the resolution.
    descriptor.sample_rate = static_cast<float>(output.rate > 0 ? output.rate : kFrameRate);
    descriptor.has_duration = output.has_duration;
    return descriptor;
  }

  // Neither a deque nor a map moves its items as it grows.
  std::deque<std::vector<const char*>> name_arrays_;
  std::deque<vamp::ParameterDescriptor> parameters_;
  std::vector<const vamp::ParameterDescriptor*> parameter_list_;
  std::map<const Output*, vamp::OutputDescriptor> outputs_;
};

Descriptors& descriptors() {
  static Descriptors all;
  return all;
}

}  // namespace

const vamp::ParameterDescriptor** parameter_descriptors() { return descriptors().parameter_list(); }

vamp::OutputDescriptor* output_descriptor(const Output& output) { return descriptors().of(output); }

}  // namespace jondo
