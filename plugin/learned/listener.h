// What the learned method keeps of the audio: a few dozen numbers for each stride of the tracker.
//
// In: sections of audio at 16 kHz. Out: LearnedFeatures. A frame is 10 ms, and a stride 20 ms.
#pragma once

#include <cstdint>
#include <vector>

#include "dsp/section.h"
#include "dsp/workers.h"
#include "learned/labels/harmony.h"
#include "learned/tracker/log_spectrum.h"
#include "learned/tracker/network.h"
#include "learned/tracker/partials.h"
#include "learned/tracker/path.h"
#include "learned/tracker/timbre.h"
#include "music/curve.h"
#include "stages/bark_bands.h"
#include "stages/chroma.h"
#include "stages/salience_grid.h"

namespace jondo {

struct LearnedFeatures {
  std::vector<float> level;       // for each frame
  std::vector<BarkVector> bands;  // for each frame
  std::vector<PitchGuesses> guesses;
  std::vector<TrackerNetwork::Summary> summaries;
  std::vector<Partials> partials;  // of the likeliest guess, as is the timbre
  std::vector<Timbre> timbre;
  std::vector<FineChroma> chroma;  // for each kChromaFrames frames

  // Frees what only the melody needed, which is most of the memory.
  void forget_tracking() {
    guesses = std::vector<PitchGuesses>();
    summaries = std::vector<TrackerNetwork::Summary>();
    partials = std::vector<Partials>();
  }
};

class LearnedListener {
 public:
  // With a `given` curve, which must outlive this, the network rests: there are no guesses and
  // no summaries, and the timbre is read along that curve.
  LearnedListener(const TrackerNetwork& network, float min_hz, float max_hz, const Curve* given);

  // `salience` is as for Method::analyse, and gets the network's probability of each pitch.
  void add(const Section& section, Blend blend, const Workers& workers,
           SalienceFrame* salience = nullptr);
  LearnedFeatures take() { return std::move(features_); }

  // Keeps the spectra, 1.5 MB a minute, so that the timbre can be read later along any curve.
  void keep_spectra() { keeps_spectra_ = true; }
  [[nodiscard]] std::vector<Timbre> timbre_along(const Curve& pitch) const;

 private:
  void measure(const Section& section, Blend blend, int first, int count);
  void track(const Section& section, int first, int count, SalienceFrame* salience);
  void show(const TrackerNetwork::Softmax& softmax, float weight, SalienceFrame& frame) const;
  void read_timbre(const std::vector<float>& power, const Curve& pitch,
                   std::vector<Timbre>& timbre) const;

  const TrackerNetwork& network_;
  float min_hz_;
  float max_hz_;
  const Curve* given_;
  LogSpectrum spectrum_;
  BarkBands bark_;
  LearnedFeatures features_;
  bool keeps_spectra_ = false;
  std::vector<std::vector<std::uint16_t>> kept_power_;  // each section's fine_power_, packed

  // Of the current section; the first two from kContext strides before it.
  std::vector<float> bands_;
  std::vector<float> totals_;
  std::vector<float> fine_power_;
};

}  // namespace jondo
