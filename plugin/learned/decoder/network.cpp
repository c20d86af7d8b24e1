#include "learned/decoder/network.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace jondo {

NoteEvidence note_evidence(const Performance& performance, const SequenceNetwork& network,
                           const Workers& workers) {
  const auto source = [&](int first, int count, float* rows) {
    decoder_inputs(performance, first, count, rows);
  };
  return note_evidence(network.run(count_of(performance.pitch), source, workers));
}

NoteEvidence note_evidence(const std::vector<float>& outputs) {
  const int frames = count_of(outputs) / kDecoderOutputs;
  const std::vector<float> zeros(frames);
  NoteEvidence evidence{zeros, zeros, zeros, zeros};
  for (int frame = 0; frame < frames; ++frame) {
    const float* row = &outputs[std::size_t{kDecoderOutputs} * frame];
    evidence.onset[frame] = sigmoid(row[0]);
    evidence.sounding[frame] = sigmoid(row[1]);
    evidence.correction[frame] = 100 * row[2];
    evidence.trust[frame] = std::exp(std::clamp(row[3], -3.0F, 3.0F));
  }
  return evidence;
}

}  // namespace jondo
