#include "vamp/plugin.h"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <stdexcept>
#include <utility>
#include <vector>

#include "dsp/numbers.h"
#include "vamp/convert.h"

namespace jondo {
namespace {

struct Program {
  const char* name;
  ParameterValues values;
};

ParameterValues defaults_but(ParameterValues values) {
  for (const Parameter& parameter : parameters()) {
    values.emplace(parameter.identifier, parameter.default_value);
  }
  return values;
}

const std::vector<Program>& programs() {
  static const std::vector<Program> kTable = {
      {"Voice and guitar", defaults_but({})},
      {"A cappella", defaults_but({{"a-cappella", 1.0F}})},
      {"The paper's method", defaults_but({{"method", static_cast<float>(MethodName::kPaper)}})},
  };
  return kTable;
}

// A host's rate is a float, and may be anything. 0 stands for what no int holds.
int whole_rate(float hz) { return hz > 0 && hz < 1e9F ? round_to_int(hz) : 0; }

}  // namespace

Plugin::Plugin(const PluginEntry& entry, float sample_rate)
    : Vamp::Plugin(sample_rate), entry_(entry), values_(programs().front().values) {}

Plugin::ParameterList Plugin::getParameterDescriptors() const {
  ParameterList list;
  for (const Parameter& parameter : parameters()) list.push_back(describe(parameter));
  return list;
}

float Plugin::getParameter(std::string identifier) const {
  const auto found = values_.find(identifier);
  return found == values_.end() ? 0 : found->second;
}

void Plugin::setParameter(std::string identifier, float value) {
  for (const Parameter& parameter : parameters()) {
    if (identifier == parameter.identifier) values_[identifier] = parameter.nearest_valid(value);
  }
}

Plugin::ProgramList Plugin::getPrograms() const {
  ProgramList names;
  for (const Program& program : programs()) names.emplace_back(program.name);
  return names;
}

std::string Plugin::getCurrentProgram() const {
  for (const Program& program : programs()) {
    if (program.values == values_) return program.name;
  }
  return "";
}

void Plugin::selectProgram(std::string name) {
  for (const Program& program : programs()) {
    if (name == program.name) values_ = program.values;
  }
}

Plugin::OutputList Plugin::getOutputDescriptors() const {
  OutputList list;
  for (const Output& output : entry_.outputs) list.push_back(describe(output));
  return list;
}

// An exception would take the host down, and Vamp has no way to report one. So a failure ends
// the run, and its cause goes to standard error.
template <typename Work>
bool Plugin::guarded(const Work& work) noexcept {
  try {
    work();
    return true;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "jondo:%s: %s\n", entry_.identifier, error.what());
    transcriber_.reset();
    return false;
  }
}

bool Plugin::initialise(std::size_t channels, std::size_t step, std::size_t block) {
  channels_ = 0;
  return guarded([&] {
    if (step == 0 || step > block) {
      throw std::invalid_argument("the step must be from 1 sample to the size of the block");
    }
    begin(static_cast<int>(std::min(channels, getMaxChannelCount() + 1)));
    step_ = step;
  });
}

void Plugin::reset() {
  if (channels_ > 0) guarded([&] { begin(channels_); });
}

void Plugin::begin(int channels) {
  start_.reset();
  transcriber_ = std::make_unique<Transcriber>(whole_rate(m_inputSampleRate), channels,
                                               resolve_options(values_), Workers(0));
  channels_ = channels;
}

Plugin::FeatureSet Plugin::process(const float* const* input, Vamp::RealTime timestamp) {
  if (!transcriber_) return {};
  if (!start_) start_ = timestamp;
  guarded([&] { transcriber_->push({input, 1, static_cast<std::int64_t>(step_)}); });
  return {};
}

// The channel, the vocal filter and the tuning are decided over the whole track, so nothing is
// certain before the end.
Plugin::FeatureSet Plugin::getRemainingFeatures() {
  FeatureSet features;
  if (!transcriber_) return features;
  const Vamp::RealTime start = start_.value_or(Vamp::RealTime());
  const bool whole = guarded([&] {
    const Transcription found = std::exchange(transcriber_, nullptr)->finish();
    for (int index = 0; index < count_of(entry_.outputs); ++index) {
      features[index] = to_features(entry_.outputs[index], found, start);
    }
  });
  if (!whole) features.clear();
  return features;
}

}  // namespace jondo
