// The note decoder's network: for each frame, whether a note starts, sounds, and at what pitch.
#pragma once

#include <vector>

#include "dsp/network.h"
#include "notes/decoder/features.h"

namespace jondo {

Weights decoder_weights();

struct NoteEvidence {
  std::vector<float> onset;       // probability that a note starts within about 20 ms
  std::vector<float> sounding;    // probability that the frame lies in a note
  std::vector<float> correction;  // cents from the curve to the note's pitch
  std::vector<float> trust;       // 1 / the expected error of that, in semitones
};

NoteEvidence note_evidence(const Performance& performance, Weights weights, const Workers& workers);

}  // namespace jondo
