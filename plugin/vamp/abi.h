// Version 2 of the C interface between Vamp hosts and plugins, declared here so that the build
// needs no SDK. Only the order and the types of the members count, and
// tests/native/vamp_layout.cpp holds them to the SDK's own header.
#pragma once

namespace jondo::vamp {

constexpr unsigned kApiVersion = 2;

// NOLINTBEGIN(performance-enum-size): the interface fixes their size
enum SampleType : unsigned { kOneSamplePerStep, kFixedSampleRate, kVariableSampleRate };
enum InputDomain : unsigned { kTimeDomain, kFrequencyDomain };
// NOLINTEND(performance-enum-size)

struct ParameterDescriptor {
  const char* identifier;
  const char* name;
  const char* description;
  const char* unit;
  float minimum;
  float maximum;
  float default_value;
  int is_quantized;
  float quantize_step;
  const char** value_names;  // ends with a null
};

struct OutputDescriptor {
  const char* identifier;
  const char* name;
  const char* description;
  const char* unit;
  int has_fixed_bin_count;
  unsigned bin_count;
  const char** bin_names;  // one for each bin, which may be null
  int has_known_extents;
  float minimum;
  float maximum;
  int is_quantized;
  float quantize_step;
  SampleType sample_type;
  float sample_rate;
  int has_duration;
};

struct Feature {
  int has_timestamp;
  int seconds;
  int nanoseconds;
  unsigned value_count;
  float* values;
  char* label;  // may be null
};

struct Duration {
  int is_set;
  int seconds;
  int nanoseconds;
};

union FeatureOrDuration {
  Feature feature;
  Duration duration;
};

struct FeatureList {
  unsigned count;
  FeatureOrDuration* items;  // `count` features, then their durations
};

using Handle = void*;

struct PluginDescriptor {
  unsigned api_version;
  const char* identifier;
  const char* name;
  const char* description;
  const char* maker;
  int plugin_version;
  const char* copyright;
  unsigned parameter_count;
  const ParameterDescriptor** parameters;
  unsigned program_count;
  const char** programs;
  InputDomain input_domain;

  Handle (*instantiate)(const PluginDescriptor* descriptor, float sample_rate);
  void (*clean_up)(Handle plugin);
  int (*initialise)(Handle plugin, unsigned channels, unsigned step, unsigned block);
  void (*reset)(Handle plugin);
  float (*get_parameter)(Handle plugin, int index);
  void (*set_parameter)(Handle plugin, int index, float value);
  unsigned (*current_program)(Handle plugin);
  void (*select_program)(Handle plugin, unsigned index);
  unsigned (*preferred_step)(Handle plugin);
  unsigned (*preferred_block)(Handle plugin);
  unsigned (*min_channels)(Handle plugin);
  unsigned (*max_channels)(Handle plugin);
  unsigned (*output_count)(Handle plugin);
  OutputDescriptor* (*get_output)(Handle plugin, unsigned index);
  void (*release_output)(OutputDescriptor* output);
  // These two give a list for each output, or null for no features. The lists last until the
  // plugin's next call.
  FeatureList* (*process)(Handle plugin, const float* const* channels, int seconds,
                          int nanoseconds);
  FeatureList* (*remaining_features)(Handle plugin);
  void (*release_features)(FeatureList* lists);
};

// The type of the library's one exported function, vampGetPluginDescriptor.
using Entry = const PluginDescriptor* (*)(unsigned host_version, unsigned index);

}  // namespace jondo::vamp
