#include "study/guesses.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/numbers.h"
#include "study/framing.h"
#include "study/shifts.h"

namespace jondo {
namespace {

constexpr int kShifts = 8;
// A longer take may change its key and pace, so each stretch of it gets a guess of its own.
constexpr int kStretchNotes = 300;
constexpr int kStretchTimes = 3;  // as many notes as A has, if that is more
// Two moves are no longer alike where they differ by this much.
constexpr double kUnlikeSemitones = 0.7;
constexpr double kUnlikeLogLength = 0.7;
constexpr double kLeastCopied = 0.4;  // of A's moves: a shorter run may be chance

// From a note to the next, which neither key nor pace changes.
struct Move {
  double step;
  double lengthening;
};

std::vector<Move> moves_of(const SungMelody& melody) {
  std::vector<Move> moves;
  for (int at = 1; at < count_of(melody); ++at) {
    moves.push_back({(melody[at].pitch - melody[at - 1].pitch) / kUnlikeSemitones,
                     std::log(melody[at].duration / melody[at - 1].duration) / kUnlikeLogLength});
  }
  return moves;
}

// Notes of A that B sings one for one.
struct Copy {
  double likeness = 0;  // 1 for each move that is the very same
  int first = 0;        // in A
  int last = 0;
  int offset = 0;  // from a note of A to B's
};

Copy best_copy(const SungMelody& a, const SungMelody& b) {
  const std::vector<Move> own = moves_of(a);
  const std::vector<Move> theirs = moves_of(b);
  Copy best;
  for (int offset = 0; offset + count_of(a) <= count_of(b); ++offset) {
    Copy run{0, 0, 0, offset};
    for (int at = 0; at < count_of(own); ++at) {
      const Move& other = theirs[at + offset];
      const double unlike =
          std::abs(own[at].step - other.step) + std::abs(own[at].lengthening - other.lengthening);
      run.likeness += 1 - std::min(unlike, 2.0);
      run.last = at + 1;
      if (run.likeness <= 0) run = {0, at + 1, at + 1, offset};
      if (run.likeness > best.likeness) best = run;
    }
  }
  return best;
}

// In the stretch of `count` notes around the copy.
Guess guess_from(const Copy& copy, const SungMelody& a, const SungMelody& b, int count) {
  std::vector<Weighted> shifts;
  std::vector<Weighted> paces;
  for (int at = copy.first; at <= copy.last; ++at) {
    shifts.push_back({b[at + copy.offset].pitch - a[at].pitch, 1});
    paces.push_back({b[at + copy.offset].duration / a[at].duration, 1});
  }
  const int first = std::clamp(copy.offset - ((count - count_of(a)) / 2), 0, count_of(b) - count);
  return {first, count, weighted_median(std::move(paces)), {weighted_median(std::move(shifts))}};
}

}  // namespace

std::vector<Guess> guesses_of(const SungMelody& a, const SungMelody& b) {
  const int count = std::min(count_of(b), std::max(kStretchNotes, kStretchTimes * count_of(a)));
  const PitchProfile profile(a, extents(a));
  std::vector<Guess> guesses;
  // A few notes need not have the usual pitches and lengths of the take that they come from.
  if (const Copy copy = best_copy(a, b); copy.likeness > kLeastCopied * (count_of(a) - 1)) {
    guesses.push_back(guess_from(copy, a, b, count));
  }
  for (int first = 0;; first += count / 2) {
    Guess& guess = guesses.emplace_back();
    guess.first = std::min(first, count_of(b) - count);
    guess.count = count;
    const SungMelody stretch = stretch_of(b, guess);
    guess.pace = mean_duration(stretch) / mean_duration(a);
    guess.shifts = profile.shifts_to(PitchProfile(stretch, extents(stretch)), kShifts);
    if (first + count >= count_of(b)) return guesses;
  }
}

}  // namespace jondo
