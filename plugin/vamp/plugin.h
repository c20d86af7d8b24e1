// The three plugins are one class over the transcriber; they differ in their row of plugins().
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "pipeline/outputs.h"
#include "pipeline/transcriber.h"
#include "vamp/features.h"
#include "vamp/salience_queue.h"
#include "vamp/settings.h"

namespace jondo {

// An exception would take the host down. So a failure ends the run, and is reported.
class Plugin {
 public:
  static constexpr unsigned kMaxChannels = 2;

  Plugin(const PluginEntry& entry, float sample_rate);

  [[nodiscard]] const PluginEntry& entry() const noexcept { return entry_; }

  [[nodiscard]] const Settings& settings() const noexcept { return settings_; }
  void set_parameter(std::size_t index, float value) noexcept;
  void select_program(std::size_t index) noexcept;

  bool initialise(unsigned channels, unsigned step, unsigned block) noexcept;
  void reset() noexcept;

  // Both give a list for each output, which lasts until the next call, or null for no features.
  vamp::FeatureList* process(const float* const* input, HostTime time) noexcept;
  vamp::FeatureList* finish() noexcept;

 private:
  template <typename Work>
  bool guarded(const Work& work) noexcept;
  void begin(int channels);
  bool hand_out_salience(std::size_t most);

  const PluginEntry& entry_;
  int sample_rate_;
  Settings settings_;
  SharedModel model_;  // null for the default
  int channels_ = 0;   // 0 until initialise has accepted
  unsigned step_ = 0;  // samples
  std::optional<HostTime> start_;
  SalienceQueue salience_;
  std::unique_ptr<Transcriber> transcriber_;  // null once the run has ended or failed
  std::unique_ptr<FeatureSet> features_;
  std::vector<vamp::FeatureList> lists_;
};

}  // namespace jondo
