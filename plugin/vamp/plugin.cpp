#include "vamp/plugin.h"

#include <algorithm>
#include <cstdint>
#include <exception>
#include <stdexcept>
#include <utility>

#include "dsp/numbers.h"
#include "vamp/report.h"

namespace jondo {
namespace {

// A host's rate is a float, and may be anything. 0 stands for what no int holds.
int whole_rate(float hz) { return hz > 0 && hz < 1e9F ? round_to_int(hz) : 0; }

}  // namespace

Plugin::Plugin(const PluginEntry& entry, float sample_rate)
    : entry_(entry), sample_rate_(whole_rate(sample_rate)) {}

template <typename Work>
bool Plugin::guarded(const Work& work) noexcept {
  try {
    work();
    return true;
  } catch (const std::exception& error) {
    report(entry_.identifier, error);
    transcriber_.reset();
    return false;
  }
}

void Plugin::set_parameter(std::size_t index, float value) noexcept {
  guarded([&] { settings_.set_parameter(index, value); });
}

void Plugin::select_program(std::size_t index) noexcept {
  guarded([&] { settings_.select_program(index); });
}

bool Plugin::initialise(unsigned channels, unsigned step, unsigned block) noexcept {
  channels_ = 0;
  return guarded([&] {
    if (step == 0 || step > block) {
      throw std::invalid_argument("the step must be from 1 sample to the size of the block");
    }
    settings_.end_configuration();
    model_ = settings_.load_model();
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
  salience_ = {};
  Given given;
  given.model = model_;
  SalienceSink sink;
  if (std::any_of(entry_.outputs.begin(), entry_.outputs.end(),
                  [](const Output& output) { return output.is_salience(); })) {
    sink = [this](const SalienceFrame& frame) { salience_.add(frame); };
  }
  transcriber_ =
      std::make_unique<Transcriber>(sample_rate_, channels, resolve_options(settings_.values()),
                                    Workers(0), std::move(given), std::move(sink));
  channels_ = channels;
}

// Puts up to `most` frames into the lists, and says whether there were any.
bool Plugin::hand_out_salience(std::size_t most) {
  for (std::size_t index = 0; index < lists_.size(); ++index) {
    if (!entry_.outputs[index].is_salience()) continue;
    lists_[index] = salience_.take(most, start_.value_or(HostTime()));
    return lists_[index].count > 0;
  }
  return false;
}

vamp::FeatureList* Plugin::process(const float* const* input, HostTime time) noexcept {
  if (!transcriber_) return nullptr;
  if (!start_) start_ = time;
  bool has_features = false;
  guarded([&] {
    transcriber_->push({input, 1, step_});
    lists_.assign(entry_.outputs.size(), {});
    // A section more than comes in, so that what a long silence has held up goes out in pieces.
    const std::int64_t most = Section::kFrames + std::int64_t{step_} * kFrameRate / sample_rate_;
    has_features = hand_out_salience(static_cast<std::size_t>(most));
  });
  return has_features ? lists_.data() : nullptr;
}

// The channel, the vocal filter and the tuning are decided over the whole track, so nothing but
// the salience is certain before the end.
vamp::FeatureList* Plugin::finish() noexcept {
  if (!transcriber_) return nullptr;
  const bool whole = guarded([&] {
    const Transcription found = std::exchange(transcriber_, nullptr)->finish();
    features_ = std::make_unique<FeatureSet>(entry_.outputs, found, start_.value_or(HostTime()));
    lists_ = features_->lists();
    hand_out_salience(SIZE_MAX);
  });
  return whole ? lists_.data() : nullptr;
}

}  // namespace jondo
