// What the paper's method keeps of the audio: a few numbers for each frame of one channel.
//
// In: each section of the audio in turn.
// Out: for each frame its RMS, pitch candidates, harmonicity in dB and Bark bands; for the track,
// its chroma.
#pragma once

#include <optional>
#include <vector>

#include "dsp/section.h"
#include "dsp/workers.h"
#include "music/curve.h"
#include "paper/melodia/salience.h"
#include "stages/bark_bands.h"
#include "stages/chroma.h"

namespace jondo {

struct FeatureSettings {
  Blend blend;
  std::optional<SalienceSettings> salience;  // without it, there are no candidates
  bool bark_bands = true;
  const Curve* melody = nullptr;  // one from outside, whose harmonicity is wanted
  SalienceFrame* grid = nullptr;  // as for Method::analyse
};

struct PaperFeatures {
  std::vector<float> level;
  std::vector<Candidates> candidates;
  std::vector<float> harmonicity;  // dB, of the strongest candidate or the given melody
  std::vector<BarkVector> bands;
  FineChroma chroma;
};

void add_features(PaperFeatures& features, const Section& section, const FeatureSettings& settings,
                  const Workers& workers);

}  // namespace jondo
