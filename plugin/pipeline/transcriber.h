// The core's one entrance: blocks of audio in, a transcription out.
//
// In: blocks of one or two channels at any rate within the limits, and the options.
// Out: a Transcription, whose curves have 100 frames a second.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "dsp/workers.h"
#include "learned/model.h"
#include "lyrics/mel_bands.h"
#include "lyrics/placing.h"
#include "pipeline/intake.h"
#include "pipeline/parameters.h"
#include "stages/given_notes.h"
#include "stages/method.h"
#include "stages/transcription.h"

namespace jondo {

constexpr int kMinSampleRate = 4000;    // Hz
constexpr int kMaxSampleRate = 384000;  // Hz
constexpr int kMaxHours = 12;

// What the caller knows already, and the analysis takes as it is.
struct Given {
  GivenCurve curve;
  std::optional<std::vector<GivenNote>> notes;  // in order of time
  SharedModel model;                            // for the learned method; null for the default
};

// Is given every frame of the curves in turn, section by section, since none is kept.
using SalienceSink = std::function<void(const SalienceFrame&)>;

class Transcriber {
 public:
  // Throws std::invalid_argument for a rate past the limits, for other than one or two channels,
  // and for given notes that as_written refuses.
  Transcriber(int sample_rate, int channels, const Options& options, Workers workers,
              Given given = {}, SalienceSink on_salience = nullptr);
  Transcriber(const Transcriber&) = delete;
  Transcriber& operator=(const Transcriber&) = delete;

  // Throws std::invalid_argument once the audio is longer than kMaxHours.
  void push(const Block& block);

  // Call once. The curves cover all that was pushed, trailing zeros too.
  Transcription finish();

  // After `finish`: what a new transcriber would make of the same sound, with only the notes found
  // again. Only options that act after the pitch curve may differ. Throws std::logic_error unless
  // the method was the learned one, and `revisable`.
  Transcription revise(const Options& options, Given given);

  // After `finish`, with `Options::keeps_words`: the text, under this curve and these notes.
  [[nodiscard]] PlacedLyrics place(Lyrics lyrics, const Curve& pitch,
                                   const std::vector<Note>& notes) const;

 private:
  void analyse(const Section& section);
  Transcription completed(Transcription result);

  int sample_rate_;
  Options options_;
  std::optional<std::vector<GivenNote>> given_notes_;
  Workers workers_;
  ChannelChoice channel_choice_;
  std::unique_ptr<Method> method_;
  std::optional<MelBands> mel_bands_;
  SalienceSink on_salience_;
  int analysed_frames_ = 0;
  Intake intake_;
};

}  // namespace jondo
