#include "study/framing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr double kHolding = 0.7;    // a note's extent is its duration to this power
constexpr double kShortNote = 0.3;  // of the usual one; the lengths of shorter notes are all alike

// The pitch, the log duration, the steps from and to the neighbours, and the rests on each side.
// An excerpt may be cut anywhere, so what lies beyond its ends has no weight.
std::array<Weighted, kFrameFeatures> features_of(const SungMelody& melody, int note,
                                                 double usual_s) {
  const auto step_after = [&](int at, double weight) -> Weighted {
    if (at < 0 || at + 1 == count_of(melody)) return {0, 0};
    return {melody[at + 1].pitch - melody[at].pitch, weight};
  };
  const auto pause_after = [&](int at) -> Weighted {
    if (at < 0 || at + 1 == count_of(melody)) return {1, 0};
    return {std::min(rest_after(melody, at) / kLongRestS, 1.0), 0.3};
  };
  return {{{melody[note].pitch, 1.0},
           {std::log((melody[note].duration / usual_s) + kShortNote), 0.4},
           step_after(note - 1, 0.1),
           step_after(note, 0.2),
           pause_after(note - 1),
           pause_after(note)}};
}

}  // namespace

double extent_of(double duration_s) { return std::pow(duration_s, kHolding); }

std::vector<double> extents(const SungMelody& melody) {
  std::vector<double> room;
  room.reserve(melody.size());
  for (const MelodyNote& note : melody) room.push_back(extent_of(note.duration));
  return room;
}

double pace_of(double stretch) { return std::pow(stretch, 1 / kHolding); }

std::vector<int> notes_in_frames(const SungMelody& melody, int count) {
  std::vector<double> reached = extents(melody);
  std::partial_sum(reached.begin(), reached.end(), reached.begin());
  std::vector<int> notes(count);
  int note = 0;
  for (int frame = 0; frame < count; ++frame) {
    while (reached[note] < (frame + 0.5) * reached.back() / count) ++note;
    notes[frame] = note;
  }
  return notes;
}

std::vector<float> frames_of(const SungMelody& melody, const std::vector<int>& notes,
                             double usual_s) {
  const std::size_t count = notes.size();
  std::vector<float> cells(count * 2 * kFrameFeatures);
  std::array<Weighted, kFrameFeatures> features{};
  for (std::size_t frame = 0; frame < count; ++frame) {
    if (frame == 0 || notes[frame] != notes[frame - 1]) {
      features = features_of(melody, notes[frame], usual_s);
    }
    for (std::size_t at = 0; at < features.size(); ++at) {
      cells[(at * count) + frame] = static_cast<float>(features[at].value);
      cells[((kFrameFeatures + at) * count) + frame] = static_cast<float>(features[at].weight);
    }
  }
  return cells;
}

Frames as_frames(const std::vector<float>& cells) {
  const int half = count_of(cells) / 2;
  return {cells.data(), cells.data() + half, kFrameFeatures, half / kFrameFeatures};
}

}  // namespace jondo
