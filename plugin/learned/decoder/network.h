// The note decoder's network: for each frame, whether a note starts, sounds, and at what pitch.
//
// In: a Performance. Out: four curves, with a value for each frame.
#pragma once

#include <vector>

#include "learned/decoder/inputs.h"
#include "nn/network.h"

namespace jondo {

constexpr int kDecoderOutputs = 4;

struct NoteEvidence {
  std::vector<float> onset;       // probability that a note starts within about 20 ms
  std::vector<float> sounding;    // probability that the frame lies in a note
  std::vector<float> correction;  // cents from the curve to the note's pitch
  std::vector<float> trust;       // 1 / the expected error of that, in semitones
};

// From the network's outputs, as [frame][output].
NoteEvidence note_evidence(const std::vector<float>& outputs);

NoteEvidence note_evidence(const Performance& performance, const SequenceNetwork& network,
                           const Workers& workers);

}  // namespace jondo
