// The core's one entrance: blocks of audio in, a transcription out.
#pragma once

#include <memory>

#include "dsp/workers.h"
#include "pipeline/intake.h"
#include "pipeline/method.h"
#include "pipeline/parameters.h"
#include "pipeline/transcription.h"

namespace jondo {

constexpr int kMinSampleRate = 4000;    // Hz
constexpr int kMaxSampleRate = 384000;  // Hz
constexpr int kMaxHours = 12;

class Transcriber {
 public:
  // Throws std::invalid_argument for a rate past the limits, or other than one or two channels.
  Transcriber(int sample_rate, int channels, const Options& options, Workers workers,
              GivenCurve given = {});
  Transcriber(const Transcriber&) = delete;
  Transcriber& operator=(const Transcriber&) = delete;

  // Throws std::invalid_argument once the audio is longer than kMaxHours.
  void push(const Block& block);

  // Call once. The curves cover all that was pushed, trailing zeros too.
  Transcription finish();

 private:
  int sample_rate_;
  Workers workers_;
  ChannelChoice channel_choice_;
  std::unique_ptr<Method> method_;
  Intake intake_;
};

}  // namespace jondo
