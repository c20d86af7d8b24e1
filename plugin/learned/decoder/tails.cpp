#include "learned/decoder/tails.h"

namespace jondo {
namespace {

bool is_tail(const SungNote& held, const SungNote& note, const Curve& pitch) {
  constexpr int kHeldFrames = 70;
  constexpr int kTailFrames = 40;
  constexpr float kWideCents = 70;  // from trough to peak; a straight voice repeats a note instead
  if (held.span.size() < kHeldFrames || note.span.size() > kTailFrames) return false;
  std::vector<float> swing;
  for (int frame = held.span.end - kHeldFrames; frame <= note.span.begin; ++frame) {
    if (pitch[frame] <= 0) return false;
    swing.push_back(to_cents(pitch[frame]));
  }
  const float trough = quantile(swing, 0.1);
  const float peak = quantile(swing, 0.9);
  constexpr float kMarginCents = 10;
  return peak - trough >= kWideCents && note.cents > trough - kMarginCents &&
         note.cents < peak + kMarginCents;
}

}  // namespace

std::vector<SungNote> absorb_tails(const std::vector<SungNote>& notes, const Curve& pitch) {
  std::vector<SungNote> kept;
  for (int i = 0; i < count_of(notes); ++i) {
    const bool ends_phrase = i + 1 == count_of(notes) ||
                             to_seconds(notes[i + 1].span.begin - notes[i].span.end) >= kBreathS;
    if (ends_phrase && i > 0 && is_tail(kept.back(), notes[i], pitch)) {
      kept.back().span.end = notes[i].span.end;
    } else {
      kept.push_back(notes[i]);
    }
  }
  return kept;
}

}  // namespace jondo
