// A way from audio to notes: the paper's, or the learned one.
#pragma once

#include <cstdint>

#include "dsp/section.h"
#include "dsp/workers.h"
#include "music/curve.h"
#include "stages/channel_choice.h"
#include "stages/options.h"
#include "stages/salience_grid.h"
#include "stages/transcription.h"

namespace jondo {

// A curve from outside that stands in for our own, from frame 0. It may be of any length.
struct GivenCurve {
  enum class Role : std::uint8_t {
    kNone,
    kMelody,  // still to pass the vocal filter
    kPitch,   // the singer's, taken as it is
  };
  Role role = Role::kNone;
  Curve hz;
};

class Method {
 public:
  virtual ~Method() = default;

  // The heavy work, on each section in turn. `channels` has already seen the section.
  // `salience` is null, or a frame of zeros for each of the section's, to be filled.
  virtual void analyse(const Section& section, const ChannelChoice& channels,
                       SalienceFrame* salience, const Workers& workers) = 0;

  // What is decided over the whole track. The transcriber adds phrases and each note's
  // expression.
  virtual Transcription finish(const ChannelChoice& channels, const Workers& workers) = 0;
};

}  // namespace jondo
