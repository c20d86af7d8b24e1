#include "study/note_path.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/numbers.h"
#include "music/curve.h"
#include "study/align.h"
#include "study/framing.h"
#include "study/guesses.h"

namespace jondo {
namespace {

constexpr Costs kCosts{1.75F, 0.15F, 8.0F, 0.0F};
constexpr float kReward = 1.25F;  // a pair of frames that costs more is worse than none
// Frames for a usual note: to choose the key, and to pair the notes.
constexpr double kRoughFrames = 1.0;
constexpr double kFineFrames = 2.5;
constexpr int kMostFrames = 12;     // for one note
constexpr double kMostCells = 2e8;  // pairs of frames, at a byte each
constexpr double kCoarser = 0.8;
// Tolls, in the units of the reward, where the shorter melody is a line and all else is to spare.
constexpr double kLineNotes = 25;
constexpr double kPassingToll = 0.15;  // for a frame
constexpr double kBreakToll = 30;      // for a guitar's break, at a frame a note
constexpr float kShareAtBreath =
    0.3F;  // a singer may wait for the guitar wherever another breathes

// The note in each frame. Each note has a frame at least.
std::vector<int> frame_notes(const SungMelody& melody, double usual_s, double density) {
  const double scale = density / extent_of(usual_s);
  std::vector<int> notes;
  for (int note = 0; note < count_of(melody); ++note) {
    const double room = scale * extent_of(melody[note].duration);
    notes.insert(notes.end(), round_to_int(std::clamp<double>(room, 1, kMostFrames)), note);
  }
  return notes;
}

// For each frame, the rest that ends where it starts.
std::vector<double> rests_before(const SungMelody& melody, const std::vector<int>& notes) {
  std::vector<double> rests(notes.size());
  for (int frame = 1; frame < count_of(notes); ++frame) {
    const int before = notes[frame - 1];
    if (before != notes[frame]) rests[frame] = rest_after(melody, before);
  }
  return rests;
}

// A long take has a chance likeness to any few notes, and a chain would gather those from afar.
// So it pays for the room that it takes: most where it is short, and the take is mostly to spare.
Tolls tolls_of(const SungMelody& shorter, const SungMelody& longer,
               const std::array<std::vector<int>, 2>& notes, double pace, double density) {
  const double spare = 1 - (static_cast<double>(shorter.size()) / count_of(longer));
  const double scale = spare * std::sqrt(kLineNotes / count_of(shorter));
  Tolls tolls;
  tolls.passing = static_cast<float>(scale * kPassingToll);
  double own_rest_s = kLongRestS;
  for (const double rest_s : rests_before(shorter, notes[0])) {
    own_rest_s = std::max(own_rest_s, pace * rest_s);
    tolls.shares.push_back(rest_s < kBreathS ? 1 : kShareAtBreath);
  }
  // A break is a rest that is longer than any of the shorter melody's.
  for (const double rest_s : rests_before(longer, notes[1])) {
    const double share = std::clamp((rest_s - own_rest_s) / kLongRestS, 0.0, 1.0);
    tolls.breaks.push_back(static_cast<float>(scale * kBreakToll * density * share));
  }
  return tolls;
}

// Two melodies as frames, at one pace.
class Warping {
 public:
  Warping(const SungMelody& shorter, const SungMelody& longer, double pace, double density) {
    const double usual_s = mean_duration(shorter);
    while (true) {
      notes_ = {frame_notes(shorter, usual_s, density),
                frame_notes(longer, usual_s * pace, density)};
      const double cells = static_cast<double>(notes_[0].size()) * count_of(notes_[1]);
      if (cells <= std::max(kMostCells, static_cast<double>(shorter.size()) * count_of(longer)))
        break;
      density *= kCoarser;
    }
    frames_ = {frames_of(shorter, notes_[0], usual_s),
               frames_of(longer, notes_[1], usual_s * pace)};
    tolls_ = tolls_of(shorter, longer, notes_, pace, density);
  }

  // With notes in place of frames.
  [[nodiscard]] Alignment at(double shift, const Workers& workers) const {
    Alignment found = align(as_frames(frames_[0]), as_frames(frames_[1]), static_cast<float>(shift),
                            kCosts, kReward, tolls_, workers);
    for (NotePair& pair : found.pairs) pair = {notes_[0][pair[0]], notes_[1][pair[1]]};
    return found;
  }

 private:
  std::array<std::vector<int>, 2> notes_;
  std::array<std::vector<float>, 2> frames_;
  Tolls tolls_;
};

// How long one side's notes on the path last.
double sung_s(const SungMelody& melody, const std::vector<NotePair>& steps, int side) {
  double sum = 0;
  int last = -1;
  for (const NotePair& step : steps) {
    if (step[side] != last) sum += melody[step[side]].duration;
    last = step[side];
  }
  return sum;
}

}  // namespace

NotePath find_path(const SungMelody& a, const SungMelody& b, const Workers& workers) {
  NotePath path;
  float highest = 0;
  for (const Guess& guess : guesses_of(a, b)) {
    const Warping rough(a, stretch_of(b, guess), guess.pace, kRoughFrames);
    for (const double shift : guess.shifts) {
      Alignment found = rough.at(shift, workers);
      if (!path.steps.empty() && found.score <= highest) continue;
      highest = found.score;
      path = {shift, std::move(found.pairs)};
      for (NotePair& step : path.steps) step[1] += guess.first;
    }
  }
  for (int round = 0; round < 2; ++round) {
    path.shift = usual_interval(a, b, path.steps, path.shift);
    const double pace = sung_s(b, path.steps, 1) / sung_s(a, path.steps, 0);
    path.steps = Warping(a, b, pace, kFineFrames).at(path.shift, workers).pairs;
  }
  return path;
}

double usual_interval(const SungMelody& a, const SungMelody& b, const std::vector<NotePair>& pairs,
                      double near, double within) {
  std::vector<Weighted> intervals;
  for (const NotePair& pair : pairs) {
    const double apart = interval(a, b, pair);
    if (std::abs(apart - near) < within) intervals.push_back({apart, a[pair[0]].duration});
  }
  return weighted_median(std::move(intervals), near);
}

double pace_of_notes(const SungMelody& a, const SungMelody& b, const std::vector<NotePair>& pairs) {
  std::vector<Weighted> paces;
  paces.reserve(pairs.size());
  for (const auto& [i, j] : pairs) paces.push_back({b[j].duration / a[i].duration, 1});
  return weighted_median(std::move(paces), 1);
}

}  // namespace jondo
