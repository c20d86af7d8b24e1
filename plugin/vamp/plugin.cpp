#include "vamp/plugin.h"

#include <algorithm>
#include <cstdio>
#include <exception>
#include <stdexcept>
#include <utility>

#include "dsp/numbers.h"
#include "vamp/programs.h"

namespace jondo {
namespace {

// A host's rate is a float, and may be anything. 0 stands for what no int holds.
int whole_rate(float hz) { return hz > 0 && hz < 1e9F ? round_to_int(hz) : 0; }

}  // namespace

Plugin::Plugin(const PluginEntry& entry, float sample_rate)
    : entry_(entry), sample_rate_(whole_rate(sample_rate)), values_(programs().front().values) {}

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

float Plugin::parameter(std::size_t index) noexcept {
  // What a host has been told is what runs.
  just_set_.clear();
  before_program_.reset();
  if (index >= parameters().size()) return 0;
  for (const auto& [identifier, value] : values_) {
    if (identifier == parameters()[index].identifier) return value;
  }
  return 0;
}

void Plugin::set_parameter(std::size_t index, float value) noexcept {
  guarded([&] {
    if (index >= parameters().size()) return;
    const Parameter& parameter = parameters()[index];
    values_[parameter.identifier] = parameter.nearest_valid(value);
    just_set_.insert(index);
    before_program_.reset();
  });
}

// Hosts store this with the parameters, and restore both. So a model stays current whatever the
// parameters are, and where no preset fits them the first one does no harm.
std::size_t Plugin::current_program() const noexcept {
  if (model_program_) return *model_program_;
  for (std::size_t index = 0; index < programs().size(); ++index) {
    if (programs()[index].values == values_) return index;
  }
  return 0;
}

void Plugin::select_program(std::size_t index) noexcept {
  guarded([&] {
    if (index >= programs().size()) return;
    before_program_.reset();
    if (just_set_.size() == parameters().size()) before_program_ = values_;
    just_set_.clear();
    const Program& program = programs()[index];
    if (program.load_model) {
      model_program_ = index;
      float& method = values_["method"];  // the paper's uses no model
      if (method == static_cast<float>(MethodName::kPaper)) {
        method = static_cast<float>(MethodName::kLearned);
      }
    } else {
      model_program_.reset();
      values_ = program.values;
    }
  });
}

bool Plugin::initialise(unsigned channels, unsigned step, unsigned block) noexcept {
  channels_ = 0;
  return guarded([&] {
    if (before_program_) values_ = *before_program_;
    just_set_.clear();
    if (step == 0 || step > block) {
      throw std::invalid_argument("the step must be from 1 sample to the size of the block");
    }
    model_ = model_program_ ? programs()[*model_program_].load_model() : nullptr;
    begin(static_cast<int>(std::min(channels, kMaxChannels + 1)));
    step_ = step;
  });
}

void Plugin::reset() noexcept {
  if (channels_ > 0) guarded([&] { begin(channels_); });
}

void Plugin::begin(int channels) {
  start_.reset();
  features_.reset();
  Given given;
  given.model = model_;
  transcriber_ = std::make_unique<Transcriber>(sample_rate_, channels, resolve_options(values_),
                                               Workers(0), std::move(given));
  channels_ = channels;
}

void Plugin::process(const float* const* input, HostTime time) noexcept {
  if (!transcriber_) return;
  if (!start_) start_ = time;
  guarded([&] { transcriber_->push({input, 1, step_}); });
}

// The channel, the vocal filter and the tuning are decided over the whole track, so nothing is
// certain before the end.
vamp::FeatureList* Plugin::finish() noexcept {
  if (!transcriber_) return nullptr;
  const bool whole = guarded([&] {
    Transcription found = std::exchange(transcriber_, nullptr)->finish();
    features_ =
        std::make_unique<FeatureSet>(entry_.outputs, std::move(found), start_.value_or(HostTime()));
  });
  return whole ? features_->lists() : nullptr;
}

}  // namespace jondo
