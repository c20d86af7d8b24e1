// How likely a note is to be right, by logistic regression on what spoke for and against it.
//
// In: the signs of one note, and the model's weights for them. Out: a probability.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "learned/decoder/network.h"
#include "learned/decoder/onsets.h"
#include "music/curve.h"

namespace jondo {

// Stored models hold a weight for each. The first five are logs of probabilities.
enum Sign : std::uint8_t {
  kStarts,       // a note starts about where this one does
  kEnds,         // a note or a rest starts about where this one ends
  kIsWhole,      // none starts well inside it
  kSounds,       // its frames lie in a note
  kLabelFits,    // its label, against the semitones beside it
  kLogSeconds,   // its length, up to a second
  kLogTrust,     // in its frames' votes for its pitch
  kBeforeRest,   // 1 or 0
  kDoubtAround,  // the share of the onsets within 3 s that the decoder expects to get wrong
  kAlways,       // 1
  kSigns,
};
using Signs = std::array<float, kSigns>;

// For each of `spans`, which are in order. kLabelFits is left at 0.
std::vector<Signs> signs_of(const std::vector<Span>& spans, const NoteEvidence& evidence,
                            const std::vector<PossibleOnset>& onsets);

float confidence(const Signs& signs, const Signs& weights);

}  // namespace jondo
