// What the learned method keeps of the audio: a few dozen numbers for each step of the tracker.
#pragma once

#include <vector>

#include "dsp/section.h"
#include "dsp/workers.h"
#include "notes/chroma.h"
#include "notes/harmony.h"
#include "pitch/bark_bands.h"
#include "pitch/curve.h"
#include "pitch/tracker/log_spectrum.h"
#include "pitch/tracker/network.h"
#include "pitch/tracker/path.h"
#include "pitch/tracker/timbre.h"

namespace jondo {

struct LearnedFeatures {
  std::vector<float> level;       // for each frame
  std::vector<BarkVector> bands;  // for each frame
  std::vector<PitchGuesses> guesses;
  std::vector<TrackerNetwork::Summary> summaries;
  std::vector<Timbre> timbre;
  std::vector<FineChroma> chroma;  // for each kChromaFrames frames
};

class LearnedListener {
 public:
  // With a `given` curve, which must outlive this, the network rests: there are no guesses and
  // no summaries, and the timbre is read along that curve.
  LearnedListener(const TrackerNetwork& network, float min_hz, float max_hz, const Curve* given);

  void add(const Section& section, Blend blend, const Workers& workers);
  LearnedFeatures take() { return std::move(features_); }

 private:
  void measure(const Section& section, Blend blend, int first, int count);
  void track(int first_step, int first, int count);

  const TrackerNetwork& network_;
  float min_hz_;
  float max_hz_;
  const Curve* given_;
  LogSpectrum spectrum_;
  BarkBands bark_;
  LearnedFeatures features_;

  // Of the current section; the first two from kContext steps before it.
  std::vector<float> bands_;
  std::vector<float> totals_;
  std::vector<float> fast_power_;
};

}  // namespace jondo
