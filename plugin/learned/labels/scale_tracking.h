// Follows the singer's scale as it drifts. With no guitar, a singer may rise or sink by a semitone
// over a few verses, while the intervals hold.
//
// In: notes, in frames and cents. Out: at each, the tuning in cents and the likely degrees.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "dsp/workers.h"
#include "learned/decoder/decode.h"
#include "learned/labels/harmony.h"

namespace jondo {

struct ScaleSettings {
  float tuning_hz = 0;    // where given, it is fixed and nothing drifts
  bool use_modes = true;  // otherwise all twelve semitones are alike
  float drift_cents = 4;  // sigma over one second, with no guitar
  float accompanied_drift_cents = 1.5F;
};

// What all the other notes say of the scale at one note.
struct LocalScale {
  float tuning_cents = 0;  // from 440 Hz; within a quarter tone of it, unless it is given
  float grid_cents = 0;    // the pitch of the first weight's semitone
  std::array<float, 12> weights{};

  // How much the scale expects the semitone that is nearest to this pitch.
  [[nodiscard]] float expects(float cents) const {
    return weights[wrapped(round_to_int((cents - grid_cents) / 100), 12)];
  }
};

std::vector<LocalScale> follow_scale(const std::vector<SungNote>& notes, const Harmony& harmony,
                                     const ScaleSettings& settings, const Workers& workers);

// Sigma of a note around its degree. On old recordings of cante it is about 20 cents for a held
// note, and twice that for a note of one vibrato cycle.
float intonation_cents(const SungNote& note);

// The distance to the nearest multiple of 100 cents.
inline float off_grid(float cents) { return cents - 100 * std::round(cents / 100); }

}  // namespace jondo
