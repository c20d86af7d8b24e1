// The library's one exported function, and the C functions through which a host drives a Plugin.
#include <chrono>
#include <exception>
#include <string_view>
#include <vector>

#include "vamp/abi.h"
#include "vamp/descriptors.h"
#include "vamp/plugin.h"
#include "vamp/programs.h"
#include "vamp/report.h"

namespace jondo {
namespace {

using vamp::Handle;

Plugin& plugin(Handle handle) { return *static_cast<Plugin*>(handle); }

Handle instantiate(const vamp::PluginDescriptor* descriptor, float sample_rate) {
  try {
    for (const PluginEntry& entry : plugins()) {
      if (std::string_view(entry.identifier) == descriptor->identifier) {
        return new Plugin(entry, sample_rate);
      }
    }
  } catch (const std::exception& error) {
    report(nullptr, error);
  }
  return nullptr;
}

void add_settings(vamp::PluginDescriptor& to) {
  static std::vector<const char*> program_names = [] {
    std::vector<const char*> names;
    for (const Program& program : programs()) names.push_back(program.name.c_str());
    return names;
  }();
  to.parameter_count = static_cast<unsigned>(parameters().size());
  to.parameters = parameter_descriptors();
  to.get_parameter = [](Handle self, int index) {
    return plugin(self).settings().parameter(index);
  };
  to.set_parameter = [](Handle self, int index, float value) {
    plugin(self).set_parameter(index, value);
  };
  to.program_count = static_cast<unsigned>(program_names.size());
  to.programs = program_names.data();
  to.current_program = [](Handle self) {
    return static_cast<unsigned>(plugin(self).settings().current_program());
  };
  to.select_program = [](Handle self, unsigned index) { plugin(self).select_program(index); };
}

void add_input(vamp::PluginDescriptor& to) {
  to.input_domain = vamp::kTimeDomain;
  to.preferred_step = to.preferred_block = [](Handle) { return unsigned{kHostBlock}; };
  to.min_channels = [](Handle) { return 1U; };
  to.max_channels = [](Handle) { return Plugin::kMaxChannels; };
  to.initialise = [](Handle self, unsigned channels, unsigned step, unsigned block) -> int {
    return plugin(self).initialise(channels, step, block);
  };
  to.reset = [](Handle self) { plugin(self).reset(); };
  to.process = [](Handle self, const float* const* channels, int seconds, int nanoseconds) {
    return plugin(self).process(channels, std::chrono::seconds(seconds) + HostTime(nanoseconds));
  };
}

void add_outputs(vamp::PluginDescriptor& to) {
  to.output_count = [](Handle self) {
    return static_cast<unsigned>(plugin(self).entry().outputs.size());
  };
  to.get_output = [](Handle self, unsigned index) {
    const std::vector<Output>& outputs = plugin(self).entry().outputs;
    return index < outputs.size() ? output_descriptor(outputs[index]) : nullptr;
  };
  to.remaining_features = [](Handle self) { return plugin(self).finish(); };
  // The library owns the descriptors, and each plugin its features.
  to.release_output = [](vamp::OutputDescriptor*) {};
  to.release_features = [](vamp::FeatureList*) {};
}

std::vector<vamp::PluginDescriptor> describe_plugins() {
  std::vector<vamp::PluginDescriptor> descriptors;
  for (const PluginEntry& entry : plugins()) {
    vamp::PluginDescriptor& descriptor = descriptors.emplace_back();
    descriptor.api_version = vamp::kApiVersion;
    descriptor.identifier = entry.identifier;
    descriptor.name = entry.name;
    descriptor.description = entry.description;
    descriptor.maker = "jondo";
    descriptor.plugin_version = kPluginVersion;
    descriptor.copyright = "MIT licence";
    descriptor.instantiate = instantiate;
    descriptor.clean_up = [](Handle self) { delete &plugin(self); };
    add_settings(descriptor);
    add_input(descriptor);
    add_outputs(descriptor);
  }
  return descriptors;
}

}  // namespace
}  // namespace jondo

#ifdef _WIN32
#define JONDO_EXPORT __declspec(dllexport)
#else
#define JONDO_EXPORT __attribute__((visibility("default")))
#endif

extern "C" JONDO_EXPORT const jondo::vamp::PluginDescriptor* vampGetPluginDescriptor(
    unsigned host_version, unsigned index) {
  if (host_version < jondo::vamp::kApiVersion) return nullptr;  // durations came with version 2
  try {
    static const std::vector<jondo::vamp::PluginDescriptor> kAll = jondo::describe_plugins();
    return index < kAll.size() ? &kAll[index] : nullptr;
  } catch (const std::exception& error) {
    jondo::report(nullptr, error);
    return nullptr;
  }
}
