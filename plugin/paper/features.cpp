#include "paper/features.h"

#include <algorithm>
#include <cstddef>

#include "dsp/level.h"
#include "dsp/numbers.h"
#include "dsp/stft.h"
#include "paper/harmonicity.h"

namespace jondo {
namespace {

constexpr int kWindow = 1024;  // 64 ms
constexpr float kTopHz = 4000;
constexpr int kBarkWindow = 372;  // 23 ms
constexpr int kBarkFftSize = 512;
constexpr int kRun = 256;         // frames in one task
constexpr int kChromaStride = 4;  // frames; a mean over the track needs no more

// `spectra` and any `grid` hold just these frames, whose level is known.
void add_candidates(PaperFeatures& features, Salience& salience, const float* spectra,
                    std::ptrdiff_t bins, Span frames, SalienceFrame* grid) {
  for (std::ptrdiff_t i = 0; i < frames.size(); ++i) {
    const std::ptrdiff_t frame = frames.begin + i;
    if (features.level[frame] == 0) continue;
    features.candidates[frame] = salience.candidates(&spectra[i * bins]);
    features.harmonicity[frame] = features.candidates[frame][0].harmonicity_db;
    if (grid != nullptr) grid[i] = salience.on_grid();
  }
}

}  // namespace

void add_features(PaperFeatures& features, const Section& section, const FeatureSettings& settings,
                  const Workers& workers) {
  const Stft stft(kWindow, kWindow, kTopHz);
  const Stft short_stft(kBarkWindow, kBarkFftSize, kBarkTopHz);
  const BarkBands bark(short_stft.bin_hz());
  const int frames = section.first_frame + section.frames;
  features.level.resize(frames);
  features.harmonicity.resize(frames);
  if (settings.salience) features.candidates.resize(frames);
  if (settings.bark_bands) features.bands.resize(frames);
  std::vector<FineChroma> chromas((section.frames + kRun - 1) / kRun);

  workers.for_runs(section.frames, kRun, [&](int first, int count) {
    const int start = section.first_frame + first;
    float* level = &features.level[start];
    measure_level(section, settings.blend, first, count, level);

    std::vector<float> spectra;
    stft.power(section, settings.blend, first, 1, count, spectra);
    PeakFinder peaks(stft.bins(), stft.bin_hz());
    for (std::ptrdiff_t i = 0; i < count; i += kChromaStride) {
      chromas[first / kRun].add(peaks.find(&spectra[i * stft.bins()], kChromaRangeDb));
    }
    if (settings.salience) {
      Salience salience(stft.bins(), stft.bin_hz(), *settings.salience);
      add_candidates(features, salience, spectra.data(), stft.bins(), {start, start + count},
                     settings.grid == nullptr ? nullptr : settings.grid + first);
    } else if (settings.melody != nullptr) {
      for (std::ptrdiff_t i = 0; i < std::min(count, count_of(*settings.melody) - start); ++i) {
        const float hz = (*settings.melody)[start + i];
        if (level[i] == 0 || hz == 0) continue;
        features.harmonicity[start + i] =
            harmonicity_db(&spectra[i * stft.bins()], stft.bins(), stft.bin_hz(), hz);
      }
    }
    if (settings.bark_bands) {
      short_stft.power(section, settings.blend, first, 1, count, spectra);
      for (std::ptrdiff_t i = 0; i < count; ++i) {
        if (level[i] == 0) continue;
        features.bands[start + i] = bark.measure(&spectra[i * short_stft.bins()]);
      }
    }
  });
  for (const FineChroma& chroma : chromas) features.chroma.add(chroma);
}

}  // namespace jondo
