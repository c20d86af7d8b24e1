#include "learned/tracker/hum.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

namespace jondo {
namespace {

constexpr int kBlockFrames = 10 * kFrameRate;  // judged together, with one block on each side
constexpr int kSteadyFrames = 12;
constexpr float kSteadyCents = 20;
constexpr float kSteadyRatio = 1.2F;  // 1.6 dB
constexpr float kSameCents = 60;

struct Hum {
  float hz;
  float level;
};

// The frames that begin kSteadyFrames of one pitch and one level.
std::vector<int> steady_frames(const Curve& melody, const std::vector<float>& level, Span span) {
  const auto range = [](const std::vector<float>& values, int first) {
    const auto [low, high] = std::minmax_element(&values[first], &values[first] + kSteadyFrames);
    return *low > 0 ? *high / *low : 1e9F;
  };
  const float steady_pitch = std::exp2(kSteadyCents / 1200);
  std::vector<int> frames;
  for (int frame = span.begin; frame + kSteadyFrames <= span.end; ++frame) {
    if (melody[frame] > 0 && range(level, frame) < kSteadyRatio &&
        range(melody, frame) < steady_pitch) {
      frames.push_back(frame);
    }
  }
  return frames;
}

bool on_mains(float hz) {
  constexpr std::array<float, 4> kMainsHz = {50, 60, 100, 120};  // a rectifier doubles them
  return std::any_of(kMainsHz.begin(), kMainsHz.end(),
                     [&](float mains) { return std::abs(to_cents(hz, mains)) < kSteadyCents; });
}

// `loud` is the level of the loudest singing.
std::optional<Hum> hum_in(const Curve& melody, const std::vector<float>& level, Span span,
                          float loud) {
  constexpr float kAtFloor = 1.4F;    // 3 dB
  constexpr float kFarUnder = 0.18F;  // -15 dB
  constexpr float kHighestHz = 370;   // the sixth harmonic of the mains
  const std::vector<int> steady = steady_frames(melody, level, span);
  std::vector<float> levels;
  levels.reserve(steady.size());
  for (const int frame : steady) levels.push_back(level[frame]);
  const float floor = quantile(levels, 0.02);
  std::vector<float> pitches;
  for (const int frame : steady) {
    if (level[frame] < floor * kAtFloor) pitches.push_back(melody[frame]);
  }
  const Hum hum{quantile(pitches, 0.5), floor};
  if (pitches.empty() || hum.hz > kHighestHz) return std::nullopt;

  int quieter = 0;  // with sound; an edit may have put silence anywhere
  int silent = 0;
  int as_quiet = 0;  // with a pitch
  int same = 0;
  for (int frame = span.begin; frame < span.end; ++frame) {
    if (level[frame] < floor / kAtFloor) {
      ++(level[frame] > floor / 1000 ? quieter : silent);
    } else if (level[frame] < floor * kAtFloor && melody[frame] > 0) {
      ++as_quiet;
      same += std::abs(to_cents(melody[frame], hum.hz)) < kSameCents ? 1 : 0;
    }
  }
  // A soft verse moves from pitch to pitch, and has rests that are softer still.
  if (3 * same < 2 * as_quiet || quieter > same / 2) return std::nullopt;
  const bool lasts = same >= 3 * kFrameRate || silent <= same / 4;
  const bool is_hum = lasts && (floor < kFarUnder * loud || on_mains(hum.hz));
  return is_hum ? std::optional(hum) : std::nullopt;
}

}  // namespace

Curve without_hum(const Curve& melody, const std::vector<float>& level) {
  constexpr float kOverHum = 2;  // 6 dB: a voice on the hum's own pitch is louder than this
  std::vector<float> levels;
  for (int frame = 0; frame < count_of(melody); ++frame) {
    if (melody[frame] > 0) levels.push_back(level[frame]);
  }
  const float loud = quantile(std::move(levels), 0.98);

  Curve pitch = melody;
  Curve leftovers(melody.size());
  for (int first = 0; first < count_of(melody); first += kBlockFrames) {
    const Span around{std::max(first - kBlockFrames, 0),
                      std::min(first + 2 * kBlockFrames, count_of(melody))};
    const std::optional<Hum> hum = hum_in(melody, level, around, loud);
    for (int frame = first; hum && frame < std::min(first + kBlockFrames, around.end); ++frame) {
      if (melody[frame] <= 0) continue;
      const bool same = std::abs(to_cents(melody[frame], hum->hz)) < kSameCents;
      if (level[frame] < hum->level * (same ? kOverHum : kSteadyRatio)) pitch[frame] = 0;
      if (same) leftovers[frame] = pitch[frame];
    }
  }
  // Beside a note or a click, the level's window makes the hum seem louder for a moment.
  for (const Span span : voiced_spans(leftovers)) {
    const bool beside_hum = (span.begin > 0 && pitch[span.begin - 1] != melody[span.begin - 1]) ||
                            (span.end < count_of(pitch) && pitch[span.end] != melody[span.end]);
    if (beside_hum && span.size() <= kSteadyFrames) {
      std::fill_n(pitch.begin() + span.begin, span.size(), 0.0F);
    }
  }
  return pitch;
}

}  // namespace jondo
