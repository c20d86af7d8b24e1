// Compiles only if plugin/vamp/abi.h agrees with the Vamp SDK's own header, member by member.
#include <vamp/vamp.h>

#include <cstddef>
#include <type_traits>

#include "vamp/abi.h"

namespace jondo::vamp {

// A type of ours, with the SDK's name for each of our structs and enums in it.
template <typename T>
struct InSdk {
  using Type = T;
};
template <typename T>
using Sdk = typename InSdk<T>::Type;
template <typename T>
struct InSdk<T*> {
  using Type = Sdk<T>*;
};
template <typename T>
struct InSdk<const T> {
  using Type = const Sdk<T>;
};
template <typename Result, typename... Arguments>
struct InSdk<Result(Arguments...)> {
  using Type = Sdk<Result>(Sdk<Arguments>...);
};

#define SAME_TYPE(Ours, Theirs) \
  template <>                   \
  struct InSdk<Ours> {          \
    using Type = Theirs;        \
  };                            \
  static_assert(sizeof(Ours) == sizeof(Theirs) && alignof(Ours) == alignof(Theirs))

#define SAME_MEMBER(Ours, ours, theirs)                                \
  static_assert(offsetof(Ours, ours) == offsetof(Sdk<Ours>, theirs) && \
                std::is_same_v<Sdk<decltype(Ours::ours)>, decltype(Sdk<Ours>::theirs)>)

static_assert(kApiVersion == VAMP_API_VERSION);

SAME_TYPE(SampleType, VampSampleType);
static_assert(int{kFixedSampleRate} == int{vampFixedSampleRate});
static_assert(int{kVariableSampleRate} == int{vampVariableSampleRate});

SAME_TYPE(InputDomain, VampInputDomain);
static_assert(int{kTimeDomain} == int{vampTimeDomain});

SAME_TYPE(ParameterDescriptor, VampParameterDescriptor);
SAME_MEMBER(ParameterDescriptor, identifier, identifier);
SAME_MEMBER(ParameterDescriptor, name, name);
SAME_MEMBER(ParameterDescriptor, description, description);
SAME_MEMBER(ParameterDescriptor, unit, unit);
SAME_MEMBER(ParameterDescriptor, minimum, minValue);
SAME_MEMBER(ParameterDescriptor, maximum, maxValue);
SAME_MEMBER(ParameterDescriptor, default_value, defaultValue);
SAME_MEMBER(ParameterDescriptor, is_quantized, isQuantized);
SAME_MEMBER(ParameterDescriptor, quantize_step, quantizeStep);
SAME_MEMBER(ParameterDescriptor, value_names, valueNames);

SAME_TYPE(OutputDescriptor, VampOutputDescriptor);
SAME_MEMBER(OutputDescriptor, identifier, identifier);
SAME_MEMBER(OutputDescriptor, name, name);
SAME_MEMBER(OutputDescriptor, description, description);
SAME_MEMBER(OutputDescriptor, unit, unit);
SAME_MEMBER(OutputDescriptor, has_fixed_bin_count, hasFixedBinCount);
SAME_MEMBER(OutputDescriptor, bin_count, binCount);
SAME_MEMBER(OutputDescriptor, bin_names, binNames);
SAME_MEMBER(OutputDescriptor, has_known_extents, hasKnownExtents);
SAME_MEMBER(OutputDescriptor, minimum, minValue);
SAME_MEMBER(OutputDescriptor, maximum, maxValue);
SAME_MEMBER(OutputDescriptor, is_quantized, isQuantized);
SAME_MEMBER(OutputDescriptor, quantize_step, quantizeStep);
SAME_MEMBER(OutputDescriptor, sample_type, sampleType);
SAME_MEMBER(OutputDescriptor, sample_rate, sampleRate);
SAME_MEMBER(OutputDescriptor, has_duration, hasDuration);

SAME_TYPE(Feature, VampFeature);
SAME_MEMBER(Feature, has_timestamp, hasTimestamp);
SAME_MEMBER(Feature, seconds, sec);
SAME_MEMBER(Feature, nanoseconds, nsec);
SAME_MEMBER(Feature, value_count, valueCount);
SAME_MEMBER(Feature, values, values);
SAME_MEMBER(Feature, label, label);

SAME_TYPE(Duration, VampFeatureV2);
SAME_MEMBER(Duration, is_set, hasDuration);
SAME_MEMBER(Duration, seconds, durationSec);
SAME_MEMBER(Duration, nanoseconds, durationNsec);

SAME_TYPE(FeatureOrDuration, VampFeatureUnion);
SAME_MEMBER(FeatureOrDuration, feature, v1);
SAME_MEMBER(FeatureOrDuration, duration, v2);

SAME_TYPE(FeatureList, VampFeatureList);
SAME_MEMBER(FeatureList, count, featureCount);
SAME_MEMBER(FeatureList, items, features);

SAME_TYPE(PluginDescriptor, VampPluginDescriptor);
SAME_MEMBER(PluginDescriptor, api_version, vampApiVersion);
SAME_MEMBER(PluginDescriptor, identifier, identifier);
SAME_MEMBER(PluginDescriptor, name, name);
SAME_MEMBER(PluginDescriptor, description, description);
SAME_MEMBER(PluginDescriptor, maker, maker);
SAME_MEMBER(PluginDescriptor, plugin_version, pluginVersion);
SAME_MEMBER(PluginDescriptor, copyright, copyright);
SAME_MEMBER(PluginDescriptor, parameter_count, parameterCount);
SAME_MEMBER(PluginDescriptor, parameters, parameters);
SAME_MEMBER(PluginDescriptor, program_count, programCount);
SAME_MEMBER(PluginDescriptor, programs, programs);
SAME_MEMBER(PluginDescriptor, input_domain, inputDomain);
SAME_MEMBER(PluginDescriptor, instantiate, instantiate);
SAME_MEMBER(PluginDescriptor, clean_up, cleanup);
SAME_MEMBER(PluginDescriptor, initialise, initialise);
SAME_MEMBER(PluginDescriptor, reset, reset);
SAME_MEMBER(PluginDescriptor, get_parameter, getParameter);
SAME_MEMBER(PluginDescriptor, set_parameter, setParameter);
SAME_MEMBER(PluginDescriptor, current_program, getCurrentProgram);
SAME_MEMBER(PluginDescriptor, select_program, selectProgram);
SAME_MEMBER(PluginDescriptor, preferred_step, getPreferredStepSize);
SAME_MEMBER(PluginDescriptor, preferred_block, getPreferredBlockSize);
SAME_MEMBER(PluginDescriptor, min_channels, getMinChannelCount);
SAME_MEMBER(PluginDescriptor, max_channels, getMaxChannelCount);
SAME_MEMBER(PluginDescriptor, output_count, getOutputCount);
SAME_MEMBER(PluginDescriptor, get_output, getOutputDescriptor);
SAME_MEMBER(PluginDescriptor, release_output, releaseOutputDescriptor);
SAME_MEMBER(PluginDescriptor, process, process);
SAME_MEMBER(PluginDescriptor, remaining_features, getRemainingFeatures);
SAME_MEMBER(PluginDescriptor, release_features, releaseFeatureSet);

static_assert(std::is_same_v<Sdk<Entry>, VampGetPluginDescriptorFunction>);

}  // namespace jondo::vamp
