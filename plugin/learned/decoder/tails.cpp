#include "learned/decoder/tails.h"

#include <cmath>

namespace jondo {
namespace {

constexpr int kHeldFrames = 60;
constexpr int kTailFrames = 40;

bool is_tail(const std::vector<SungNote>& notes, int index) {
  const auto breathes_before = [&](int at) {
    return at == 0 || at == count_of(notes) ||
           to_seconds(notes[at].span.begin - notes[at - 1].span.end) >= kBreathS;
  };
  return !breathes_before(index) && breathes_before(index + 1) &&
         notes[index - 1].span.size() >= kHeldFrames && notes[index].span.size() <= kTailFrames;
}

bool is_within_vibrato(const SungNote& held, const SungNote& tail, const Curve& pitch) {
  constexpr float kWideCents = 70;  // from trough to peak; a straight voice repeats a note instead
  constexpr float kMarginCents = 10;
  std::vector<float> swing;
  for (int frame = held.span.end - kHeldFrames; frame <= tail.span.begin; ++frame) {
    if (pitch[frame] <= 0) return false;
    swing.push_back(to_cents(pitch[frame]));
  }
  const float trough = quantile(swing, 0.1);
  const float peak = quantile(swing, 0.9);
  return peak - trough >= kWideCents && tail.cents > trough - kMarginCents &&
         tail.cents < peak + kMarginCents;
}

}  // namespace

std::vector<SungNote> without_tails(const std::vector<SungNote>& notes, const Curve& pitch,
                                    const Signs& confidence_weights) {
  constexpr float kFarCents = 250;
  constexpr float kSure = 0.7F;
  std::vector<SungNote> kept;
  for (int i = 0; i < count_of(notes); ++i) {
    const SungNote& note = notes[i];
    if (is_tail(notes, i)) {
      if (is_within_vibrato(kept.back(), note, pitch)) {
        kept.back().span.end = note.span.end;
        continue;
      }
      const bool is_far = std::abs(note.cents - kept.back().cents) > kFarCents;
      if (is_far && confidence(note.signs, confidence_weights) < kSure) continue;
    }
    kept.push_back(note);
  }
  return kept;
}

}  // namespace jondo
