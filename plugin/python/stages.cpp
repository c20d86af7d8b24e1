#include "python/stages.h"

#include <cstddef>
#include <vector>

#include "pitch/tracker/log_spectrum.h"
#include "python/arrays.h"

namespace py = pybind11;

namespace jondo {
namespace {

// Mono audio at the analysis rate, as one section.
class WholeSection {
 public:
  explicit WholeSection(const FloatArray& samples) : padded_(kMargin) {
    padded_.insert(padded_.end(), samples.data(), samples.data() + samples.size());
    padded_.resize(padded_.size() + kMargin + kHop);
    section_ = {0, static_cast<int>(samples.size() / kHop), 1, {&padded_[kMargin], nullptr}};
  }
  [[nodiscard]] const Section& get() const { return section_; }

 private:
  static constexpr int kMargin = Section::kMargin * kHop;
  std::vector<float> padded_;
  Section section_;
};

py::array log_spectrum(const FloatArray& samples) {
  static const LogSpectrum kSpectrum;
  constexpr std::ptrdiff_t kSize = std::ptrdiff_t{LogSpectrum::kBins} * LogSpectrum::kWindows;
  const WholeSection section(samples);
  const int steps = section.get().frames / kTrackerStep;
  std::vector<float> bands(steps * kSize);
  std::vector<float> totals(steps + 2 * LogSpectrum::kLevelReach + 1);
  std::vector<float> short_power;
  float* total = &totals[LogSpectrum::kLevelReach];
  kSpectrum.measure(section.get(), {}, 0, steps, bands.data(), total, short_power);
  for (int step = 0; step < steps; ++step) {
    LogSpectrum::compress(&bands[step * kSize], total + step, &bands[step * kSize]);
  }
  return to_array(bands).reshape({steps, LogSpectrum::kBins, LogSpectrum::kWindows});
}

}  // namespace

void bind_stages(py::module_& module) { module.def("log_spectrum", log_spectrum); }

}  // namespace jondo
