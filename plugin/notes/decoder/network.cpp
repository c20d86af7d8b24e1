#include "notes/decoder/network.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace jondo {

NoteEvidence note_evidence(const Performance& performance, Weights weights,
                           const Workers& workers) {
  constexpr std::ptrdiff_t kOutputs = 4;
  const SequenceNetwork network(weights, kDecoderInputs, 64, {1, 2, 4, 8, 16, 32, 1, 2, 4, 8},
                                kOutputs);
  const int frames = count_of(performance.pitch);
  const std::vector<float> outputs = network.run(
      frames,
      [&](int first, int count, float* rows) { decoder_features(performance, first, count, rows); },
      workers);

  const std::vector<float> zeros(frames);
  NoteEvidence evidence{zeros, zeros, zeros, zeros};
  for (int frame = 0; frame < frames; ++frame) {
    const float* row = &outputs[frame * kOutputs];
    evidence.onset[frame] = sigmoid(row[0]);
    evidence.sounding[frame] = sigmoid(row[1]);
    evidence.correction[frame] = 100 * row[2];
    evidence.trust[frame] = std::exp(std::clamp(row[3], -3.0F, 3.0F));
  }
  return evidence;
}

}  // namespace jondo
