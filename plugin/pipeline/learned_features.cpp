#include "pipeline/learned_features.h"

#include <algorithm>
#include <cstddef>

#include "dsp/level.h"
#include "dsp/spectral_peaks.h"

namespace jondo {
namespace {

constexpr int kContext = 48;  // steps around a section: the network's reach, and the level's
static_assert(kContext >= TrackerNetwork::kReach + LogSpectrum::kLevelReach);
static_assert((kContext + 2) * kTrackerStep < Section::kMargin);

// One task measures the steps of one chroma vector, so no two tasks share one.
constexpr int kRun = kChromaFrames / kTrackerStep;
static_assert(kContext % kRun == 0 && Section::kFrames % kChromaFrames == 0);
constexpr int kChromaStep = 4;  // steps

constexpr std::ptrdiff_t kBandValues = std::ptrdiff_t{LogSpectrum::kBins} * LogSpectrum::kWindows;
constexpr std::ptrdiff_t kTimbreBins = 256;  // 4 kHz

int steps_in(int frames) { return (frames + kTrackerStep - 1) / kTrackerStep; }

}  // namespace

LearnedListener::LearnedListener(const TrackerNetwork& network, float min_hz, float max_hz,
                                 const Curve* given)
    : network_(network),
      min_hz_(min_hz),
      max_hz_(max_hz),
      given_(given),
      bark_(spectrum_.stft().bin_hz()) {}

void LearnedListener::add(const Section& section, Blend blend, const Workers& workers) {
  const int first_step = section.first_frame / kTrackerStep;
  const int steps = steps_in(section.frames);
  features_.level.resize(section.first_frame + section.frames);
  features_.timbre.resize(first_step + steps);
  features_.bands.resize(section.first_frame + section.frames);
  features_.chroma.resize((first_step + steps + kRun - 1) / kRun);
  bands_.resize((steps + 2 * kContext) * kBandValues);
  totals_.resize(steps + 2 * kContext);
  fast_power_.resize(steps * kTimbreBins);

  workers.for_runs(steps + 2 * kContext, kRun,
                   [&](int first, int count) { measure(section, blend, first - kContext, count); });

  if (given_ == nullptr) {
    workers.stage("pitch network");
    features_.guesses.resize(first_step + steps);
    features_.summaries.resize(first_step + steps);
    // Each run works through its own context, so few and long runs are the cheapest.
    const int run = std::max((steps + workers.threads() - 1) / workers.threads(), 64);
    workers.for_runs(steps, run, [&](int first, int count) { track(first_step, first, count); });
    return;
  }
  for (int step = 0; step < steps; ++step) {
    const int frame = (first_step + step) * kTrackerStep;
    features_.timbre[first_step + step] =
        measure_timbre(&fast_power_[step * kTimbreBins], spectrum_.stft().bin_hz(),
                       frame < count_of(*given_) ? (*given_)[frame] : 0);
  }
}

void LearnedListener::measure(const Section& section, Blend blend, int first, int count) {
  LogSpectrum::Powers powers;
  spectrum_.measure(section, blend, first, count, &bands_[(kContext + first) * kBandValues],
                    &totals_[kContext + first], powers);
  const int frames = std::min(count * kTrackerStep, section.frames - first * kTrackerStep);
  if (first < 0 || frames <= 0) return;

  const int start = section.first_frame / kTrackerStep + first;
  float* level = &features_.level[static_cast<std::size_t>(start) * kTrackerStep];
  measure_level(section, blend, first * kTrackerStep, frames, level);
  const std::ptrdiff_t bins = spectrum_.stft().bins();
  PeakFinder peaks(static_cast<int>(kTimbreBins / 2), spectrum_.stft().bin_hz());
  for (std::ptrdiff_t i = 0; i < steps_in(frames); ++i) {
    std::copy_n(&powers.fast[i * bins], kTimbreBins, &fast_power_[(first + i) * kTimbreBins]);
    if (level[i * kTrackerStep] == 0) continue;
    std::fill_n(&features_.bands[(start + i) * kTrackerStep],
                std::min<std::ptrdiff_t>(kTrackerStep, frames - i * kTrackerStep),
                bark_.measure(&powers.fast[i * bins]));
    if (i % kChromaStep == 0) {
      features_.chroma[start / kRun].add(peaks.find(&powers.fine[i * bins], kChromaRangeDb));
    }
  }
}

void LearnedListener::track(int first_step, int first, int count) {
  const auto source = [&](int step, float* input) {
    LogSpectrum::compress(&bands_[(kContext + step) * kBandValues], &totals_[kContext + step],
                          input);
  };
  const auto sink = [&](int step, const TrackerNetwork::Shares& shares,
                        const TrackerNetwork::Summary& summary) {
    const PitchGuesses guesses = strongest_pitches(shares, min_hz_, max_hz_);
    features_.guesses[first_step + step] = guesses;
    features_.summaries[first_step + step] = summary;
    features_.timbre[first_step + step] = measure_timbre(
        &fast_power_[step * kTimbreBins], spectrum_.stft().bin_hz(), to_hz(guesses[0].cents));
  };
  network_.score_pitches(first, count, source, sink);
}

}  // namespace jondo
