// The pitch from which each stretch of a recording is measured, as a corpus measures its notes.
//
// In: a transcription. Out: stretches of frames that cover it, each with its verse's tonic.
#pragma once

#include <optional>
#include <vector>

#include "stages/transcription.h"

namespace jondo {

struct TonicStretch {
  Span frames;              // from the start of a verse to that of the next; the first, from 0
  Key key;                  // the verse's own, or else the recording's
  std::optional<float> hz;  // as sung, and in its octave; empty where the tonic is unsure
};

// A recording with notes and no verses is taken as one verse.
std::vector<TonicStretch> find_tonics(const Transcription& found);

}  // namespace jondo
