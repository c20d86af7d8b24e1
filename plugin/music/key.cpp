#include "music/key.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <numeric>

#include "dsp/numbers.h"
#include "music/key_evidence.h"
#include "music/key_weights.h"

namespace jondo {
namespace {

constexpr int kModes = kModeNames.size();
constexpr int kLeastNotes = 6;
constexpr int kLeastPitchClasses = 3;
// The least probabilities that are no guess: of one tonic in twelve, and then of one mode in three.
constexpr double kSureTonic = 0.6;
constexpr double kSureMode = 0.7;

using ByMode = std::array<double, kModes>;

bool says_enough(const std::vector<Note>& notes) {
  std::bitset<12> sung;
  for (const Note& note : notes) sung.set(wrapped(note.midi, 12));
  return count_of(notes) >= kLeastNotes && sung.count() >= kLeastPitchClasses;
}

// Against the melody's having no key.
double odds(const KeyEvidence& evidence, int tonic, int mode) {
  double score = kModeBiases[mode];
  for (int cue = 0; cue < kKeyCues; ++cue) {
    for (int degree = 0; degree < 12; ++degree) {
      score += kKeyWeights[mode][cue][degree] * evidence[cue][(tonic + degree) % 12];
    }
  }
  return std::exp(score);
}

double total(const ByMode& modes) { return std::accumulate(modes.begin(), modes.end(), 0.0); }

}  // namespace

Key find_key(const std::vector<Note>& notes, const std::array<float, 12>& pitch_classes,
             const Key& given) {
  if (!says_enough(notes)) return given;
  const KeyEvidence evidence = key_evidence(notes, pitch_classes);
  std::array<ByMode, 12> keys{};
  double all = given.tonic || given.mode ? 0 : 1;  // whoever gives half a key says there is one
  for (int tonic = 0; tonic < 12; ++tonic) {
    if (given.tonic.value_or(tonic) != tonic) continue;
    for (int mode = 0; mode < kModes; ++mode) {
      if (given.mode && static_cast<int>(*given.mode) != mode) continue;
      keys[tonic][mode] = odds(evidence, tonic, mode);
    }
    all += total(keys[tonic]);
  }

  Key found = given;
  for (int tonic = 0; tonic < 12; ++tonic) {
    if (total(keys[tonic]) < kSureTonic * all) continue;
    found.tonic = tonic;
    for (int mode = 0; mode < kModes; ++mode) {
      if (keys[tonic][mode] >= kSureMode * total(keys[tonic])) found.mode = static_cast<Mode>(mode);
    }
  }
  return found;
}

}  // namespace jondo
