// The three plugins are one class over the transcriber; they differ in their row of plugins().
#pragma once

#include <vamp-sdk/Plugin.h>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "pipeline/outputs.h"
#include "pipeline/parameters.h"
#include "pipeline/transcriber.h"

namespace jondo {

class Plugin final : public Vamp::Plugin {
 public:
  Plugin(const PluginEntry& entry, float sample_rate);

  std::string getIdentifier() const override { return entry_.identifier; }
  std::string getName() const override { return entry_.name; }
  std::string getDescription() const override { return entry_.description; }
  std::string getMaker() const override { return "jondo"; }
  std::string getCopyright() const override { return "MIT licence"; }
  int getPluginVersion() const override { return kPluginVersion; }

  InputDomain getInputDomain() const override { return TimeDomain; }
  std::size_t getPreferredBlockSize() const override { return kHostBlock; }
  std::size_t getPreferredStepSize() const override { return kHostBlock; }
  std::size_t getMaxChannelCount() const override { return 2; }

  ParameterList getParameterDescriptors() const override;
  float getParameter(std::string identifier) const override;
  void setParameter(std::string identifier, float value) override;

  ProgramList getPrograms() const override;
  std::string getCurrentProgram() const override;
  void selectProgram(std::string name) override;

  OutputList getOutputDescriptors() const override;

  bool initialise(std::size_t channels, std::size_t step, std::size_t block) override;
  void reset() override;
  FeatureSet process(const float* const* input, Vamp::RealTime timestamp) override;
  FeatureSet getRemainingFeatures() override;

 private:
  template <typename Work>
  bool guarded(const Work& work) noexcept;
  void begin(int channels);

  const PluginEntry& entry_;
  ParameterValues values_;  // of every parameter
  int channels_ = 0;        // 0 until initialise has accepted
  std::size_t step_ = 0;
  std::optional<Vamp::RealTime> start_;
  std::unique_ptr<Transcriber> transcriber_;  // null once the run has ended or failed
};

}  // namespace jondo
