// The three plugins are one class over the transcriber; they differ in their row of plugins().
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <set>

#include "pipeline/outputs.h"
#include "pipeline/parameters.h"
#include "pipeline/transcriber.h"
#include "vamp/features.h"

namespace jondo {

// An exception would take the host down, and Vamp has no way to report one. So a failure ends the
// run, and its cause goes to standard error. An index out of range is passed over.
class Plugin {
 public:
  static constexpr unsigned kMaxChannels = 2;

  Plugin(const PluginEntry& entry, float sample_rate);

  [[nodiscard]] const PluginEntry& entry() const noexcept { return entry_; }

  [[nodiscard]] float parameter(std::size_t index) noexcept;
  void set_parameter(std::size_t index, float value) noexcept;

  [[nodiscard]] std::size_t current_program() const noexcept;
  void select_program(std::size_t index) noexcept;

  bool initialise(unsigned channels, unsigned step, unsigned block) noexcept;
  void reset() noexcept;
  void process(const float* const* input, HostTime time) noexcept;

  // Null where the run has failed. The lists last until the next run.
  vamp::FeatureList* finish() noexcept;

 private:
  template <typename Work>
  bool guarded(const Work& work) noexcept;
  void begin(int channels);

  const PluginEntry& entry_;
  int sample_rate_;
  ParameterValues values_;  // of every parameter
  // Sonic Visualiser sets every parameter, then selects the program that its dialog shows, and
  // initialises at once. In that order alone the program must not undo the parameters.
  std::set<std::size_t> just_set_;
  std::optional<ParameterValues> before_program_;
  std::optional<std::size_t> model_program_;
  SharedModel model_;  // null for the default
  int channels_ = 0;   // 0 until initialise has accepted
  unsigned step_ = 0;  // samples
  std::optional<HostTime> start_;
  std::unique_ptr<Transcriber> transcriber_;  // null once the run has ended or failed
  std::unique_ptr<FeatureSet> features_;
};

}  // namespace jondo
