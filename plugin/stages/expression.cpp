#include "stages/expression.h"

#include <algorithm>
#include <cmath>

#include "music/sung_pitch.h"

namespace jondo {
namespace {

constexpr double kSlowestHz = 3.5;
constexpr double kFastestHz = 9;
constexpr float kLeastSwingCents = 20;  // trough to peak; a steady voice wavers by less
constexpr int kLeastSwings = 3;         // half cycles

struct Turn {
  float frame;
  float cents;
};

// Peaks and troughs in turn, each at least kLeastSwingCents from both its neighbours.
std::vector<Turn> turning_points(const std::vector<float>& cents) {
  std::vector<Turn> turns;
  int high = 0;
  int low = 0;
  int direction = 0;
  const auto keep = [&](int at, float sign) {
    if (at == 0) return;
    const float offset =
        parabolic_offset(sign * cents[at - 1], sign * cents[at], sign * cents[at + 1]);
    turns.push_back({static_cast<float>(at) + offset, cents[at]});
  };
  for (int i = 1; i < count_of(cents); ++i) {
    if (cents[i] > cents[high]) high = i;
    if (cents[i] < cents[low]) low = i;
    if (direction >= 0 && cents[high] - cents[i] >= kLeastSwingCents) {
      keep(high, 1);
      direction = -1;
      low = i;
    } else if (direction <= 0 && cents[i] - cents[low] >= kLeastSwingCents) {
      keep(low, -1);
      direction = 1;
      high = i;
    }
  }
  return turns;
}

// Vibrato is where most of the swings are half cycles at a singer's rate.
void measure_vibrato(Note& note, const std::vector<float>& cents) {
  const std::vector<Turn> turns = turning_points(cents);
  std::vector<float> swings;
  double total_s = 0;
  for (int i = 1; i < count_of(turns); ++i) {
    const double half_cycle_s = to_seconds(turns[i].frame - turns[i - 1].frame);
    if (half_cycle_s > 0.65 / kSlowestHz || half_cycle_s < 0.35 / kFastestHz) continue;
    total_s += half_cycle_s;
    swings.push_back(std::abs(turns[i].cents - turns[i - 1].cents));
  }
  if (count_of(swings) < std::max(kLeastSwings, count_of(turns) / 2)) return;
  const double rate_hz = 0.5 * count_of(swings) / total_s;
  if (rate_hz < kSlowestHz || rate_hz > kFastestHz) return;
  note.vibrato_rate_hz = static_cast<float>(rate_hz);
  note.vibrato_extent_cents = quantile(swings, 0.5) / 2;
}

}  // namespace

void describe_expression(Note& note, const Curve& pitch, const std::vector<float>& level,
                         float tuning_hz) {
  note.cents = to_cents(note.hz, tuning_hz) - static_cast<float>(100 * (note.midi - kMidiA4));

  const Span span = frames_of(note, count_of(pitch));
  double power = 0;
  for (int frame = span.begin; frame < span.end; ++frame) {
    power += static_cast<double>(level[frame]) * level[frame];
  }
  constexpr double kSilence = 1e-12;  // -120 dB
  note.loudness_db =
      static_cast<float>(10 * std::log10(std::max(power / std::max(span.size(), 1), kSilence)));
  measure_vibrato(note, cents_in(pitch, span));
}

}  // namespace jondo
