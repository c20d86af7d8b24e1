#include "study/differences.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "dsp/numbers.h"

namespace jondo {
namespace {

using Kind = Difference::Kind;
using Pairs = std::vector<NotePair>;

constexpr double kOutOfTuneCents = 30;
constexpr double kSteadyS = 0.25;  // a shorter note has too little pitch to be called out of tune
constexpr double kOffKey = 0.8;  // semitones: a whole phrase that is further off is on other notes
// A note or a rest differs in length if it does by both of these, once the pace is allowed for.
constexpr double kLongerBy = 1.5;
constexpr double kLongerS = 0.2;
constexpr int kFewestNotes = 4;  // to tell a pace from onsets alone
constexpr double kScrapS = 0.5;  // less singing by itself is a stray sound, and is not listed
// The most singing that counts as added: between pairs, and before the first or after the last.
constexpr double kAddedWithinS = 2;
constexpr double kAddedBeyondS = 1;
constexpr int kOrnamentNotes = 2;  // so few count as added however long they are

bool differs_in_length(double own_s, double their_s) {
  const auto [shorter, longer] = std::minmax(own_s, their_s);
  return longer > kLongerBy * shorter && longer - shorter > kLongerS;
}

bool follows(NotePair pair, NotePair next) { return next == NotePair{pair[0] + 1, pair[1] + 1}; }

double sung_s(const SungMelody& melody, const std::vector<int>& notes) {
  double sum = 0;
  for (const int note : notes) sum += melody[note].duration;
  return sum;
}

// The time in `to` that answers to one in `from`, which is that side of the pairs.
double time_across(const SungMelody& from, const SungMelody& to, const Pairs& pairs, int side,
                   double time) {
  const auto here = [&](NotePair pair) { return from[pair[side]].onset; };
  const auto there = [&](NotePair pair) { return to[pair[1 - side]].onset; };
  const auto next = std::partition_point(pairs.begin(), pairs.end(),
                                         [&](NotePair pair) { return here(pair) <= time; });
  if (next == pairs.begin()) return there(pairs.front());
  if (next == pairs.end()) return there(pairs.back());
  const NotePair before = *(next - 1);
  const double share = (time - here(before)) / (here(*next) - here(before));
  return there(before) + (share * (there(*next) - there(before)));
}

// How many times as long B takes to reach the last pair.
// `is_late`: after a note with no partner, the first pair may join a note to half of a split one.
double passage_pace(const SungMelody& a, const SungMelody& b, const Pairs& pairs, bool is_late) {
  const auto [first, b_first] = pairs[is_late && count_of(pairs) > kFewestNotes ? 1 : 0];
  const auto [last, b_last] = pairs.back();
  const double own_s = a[last].onset - a[first].onset;
  const double their_s = b[b_last].onset - b[b_first].onset;
  // A last note is held at will, so it counts only where there is little else.
  if (count_of(pairs) >= kFewestNotes && std::min(own_s, their_s) >= kSteadyS) {
    return their_s / own_s;
  }
  return (their_s + b[b_last].duration) / (own_s + a[last].duration);
}

double timing_of(const SungMelody& a, const SungMelody& b, const Pairs& pairs, double pace) {
  std::vector<Weighted> late;
  for (const auto& [i, j] : pairs) late.push_back({b[j].onset - (pace * a[i].onset), 1});
  const double usual = weighted_median(late);
  double sum = 0;
  for (const Weighted& each : late) sum += std::abs(each.value - usual);
  return sum / count_of(late);
}

// The runs of a passage's notes that are not paired.
std::vector<std::vector<int>> unpaired_runs(const Passage& passage,
                                            const std::vector<int>& paired) {
  std::vector<std::vector<int>> runs;
  bool in_run = false;
  for (const int note : passage.notes) {
    if (paired[note] < 0 && !in_run) runs.emplace_back();
    in_run = paired[note] < 0;
    if (in_run) runs.back().push_back(note);
  }
  return runs;
}

// Whether a run of B's notes is an ornament of the notes that are paired in its passage.
// Beyond the pairs little is, since A may have been cut from the middle of a line.
bool is_added(const SungMelody& b, const std::vector<int>& run, const Passage& passage,
              const Pairs& pairs) {
  if (run.size() == passage.notes.size()) return false;
  const bool is_beyond = run.back() < pairs.front()[1] || run.front() > pairs.back()[1];
  const double most_s =
      is_beyond ? kAddedBeyondS : std::max(kAddedWithinS, sung_s(b, passage.notes) / 2);
  return count_of(run) <= kOrnamentNotes || sung_s(b, run) <= most_s;
}

// The note of A that is paired with the nearest note in that passage of B.
int nearest_paired(const SungMelody& b, const Passage& passage, const std::vector<int>& in_a,
                   int note) {
  const auto distance = [&](int other) {
    return std::pair(in_a[other] < 0, std::abs(b[other].onset - b[note].onset));
  };
  return in_a[*std::min_element(passage.notes.begin(), passage.notes.end(),
                                [&](int x, int y) { return distance(x) < distance(y); })];
}

}  // namespace

double rounded(double value, int digits) {
  double scale = 1;
  for (int digit = 0; digit < digits; ++digit) scale *= 10;
  return (std::nearbyint(value * scale) / scale) + 0.0;
}

Differences::Differences(const Side& a, const Side& b, Pairing pairing,
                         const std::vector<Passage>& phrases)
    : a_(a.sung),
      b_(b.sung),
      sides_{a, b},
      pairing_(std::move(pairing)),
      in_b_(a_.size(), -1),
      in_a_(b_.size(), -1),
      sharp_(a_.size()) {
  for (const auto& [i, j] : pairing_.pairs) {
    in_b_[i] = j;
    in_a_[j] = i;
  }
  for (const Passage& phrase : phrases) {
    const double sharp = sharpness(pairs_in(phrase));
    for (const int note : phrase.notes) sharp_[note] = sharp;
  }
}

Pairs Differences::pairs_in(const Passage& passage) const {
  Pairs pairs;
  for (const int note : passage.notes) {
    if (in_b_[note] >= 0) pairs.push_back({note, in_b_[note]});
  }
  return pairs;
}

double Differences::sharpness(const Pairs& pairs) const {
  return usual_interval(a_, b_, pairs, pairing_.shift, kOffKey) - pairing_.shift;
}

// In semitones; 0 for the same note.
double Differences::change(NotePair pair) const {
  const double apart = interval(a_, b_, pair) - pairing_.shift - sharp_[pair[0]];
  if (!is_by_labels()) return std::abs(apart) < kSameNote ? 0 : apart;
  // A phrase that has drifted has other labels, but its notes are in tune with each other.
  if (100 * std::abs(apart) < kOutOfTuneCents) return 0;
  const double written = interval(sides_[0].judged, sides_[1].judged, pair) - pairing_.shift;
  return std::abs(written) < kSameNote ? 0 : written;
}

Pairs Differences::partners() const {
  Pairs same;
  for (const NotePair& pair : pairing_.pairs) {
    if (change(pair) == 0) same.push_back(pair);
  }
  return same;
}

std::vector<Difference> Differences::of_pairs(const Pairs& pairs, double pace) const {
  const double own_pace = pace_of_notes(a_, b_, pairs);
  // A missing or added note moves the passage's pace, for which the others are not to blame.
  const auto differs = [&](double own_s, double their_s) {
    return differs_in_length(own_s * pace, their_s) && differs_in_length(own_s * own_pace, their_s);
  };
  std::vector<Difference> found;
  for (int at = 0; at < count_of(pairs); ++at) {
    const auto [i, j] = pairs[at];
    const MelodyNote& own = a_[i];
    const MelodyNote& theirs = b_[j];
    const auto add = [&](Kind kind, double amount) {
      found.push_back(
          {kind, rounded(own.onset), rounded(theirs.onset), pairs[at][0], pairs[at][1], amount});
    };
    if (const double semitones = change(pairs[at]); semitones != 0) {
      add(Kind::kChanged, rounded(semitones, 1));
    } else {
      const double cents = 100 * (interval(a_, b_, pairs[at]) - pairing_.shift);
      const bool is_steady = std::min(own.duration, theirs.duration) >= kSteadyS;
      if (!is_by_labels() && is_steady && std::abs(cents) >= kOutOfTuneCents) {
        add(Kind::kIntonation, rounded(cents, 0));
      }
      if (differs(own.duration, theirs.duration)) {
        add(Kind::kLength, rounded(theirs.duration - (own.duration * pace), 2));
      }
    }
    if (at + 1 < count_of(pairs) && follows(pairs[at], pairs[at + 1]) &&
        differs(rest_after(a_, i), rest_after(b_, j))) {
      const double longer = rounded(rest_after(b_, j) - (rest_after(a_, i) * pace), 2);
      found.push_back({Kind::kRest, rounded(own.end), rounded(theirs.end), i, j, longer});
    }
  }
  return found;
}

ComparedPassage Differences::compared(const Passage& passage, const Added& added) const {
  ComparedPassage row;
  row.start = rounded(passage.start);
  row.end = rounded(passage.end);
  row.notes = count_of(passage.notes);
  const Pairs pairs = pairs_in(passage);
  if (pairs.empty()) return row;

  int same = 0;
  for (const NotePair& pair : pairs) {
    same += change(pair) == 0 ? 1 : 0;
    row.b_notes.push_back(pair[1]);
    row.b_notes.insert(row.b_notes.end(), added[pair[0]].begin(), added[pair[0]].end());
  }
  std::sort(row.b_notes.begin(), row.b_notes.end());
  const bool is_late = pairs[0] != NotePair{passage.notes[0], row.b_notes[0]};
  const double pace = passage_pace(a_, b_, pairs, is_late);
  row.matched = rounded(static_cast<double>(same) / row.notes);
  row.b_start = rounded(b_[row.b_notes.front()].onset);
  row.b_end = rounded(b_[row.b_notes.back()].end);
  row.cents = sides_[0].is_at_labels ? 0 : rounded(100 * sharpness(pairs), 0);
  row.pace = rounded(pace, 2);
  row.timing = rounded(timing_of(a_, b_, pairs, pace));

  row.differences = of_pairs(pairs, pace);
  for (const int i : passage.notes) {
    if (in_b_[i] >= 0) continue;
    const double there = time_across(a_, b_, pairs, 0, a_[i].onset);
    row.differences.push_back({Kind::kMissing, rounded(a_[i].onset), rounded(there), i, {}, {}});
  }
  for (const int j : row.b_notes) {
    if (in_a_[j] >= 0) continue;
    const double here = time_across(b_, a_, pairs, 1, b_[j].onset);
    row.differences.push_back({Kind::kAdded, rounded(here), rounded(b_[j].onset), {}, j, {}});
  }
  std::stable_sort(row.differences.begin(), row.differences.end(),
                   [](const Difference& x, const Difference& y) {
                     return std::tie(x.time, x.b_time) < std::tie(y.time, y.b_time);
                   });
  return row;
}

ComparedPassages Differences::by(const std::vector<Passage>& own,
                                 const std::vector<Passage>& theirs) const {
  ComparedPassages found;
  Added added(a_.size());
  for (int index = 0; index < count_of(theirs); ++index) {
    const Passage& passage = theirs[index];
    for (const std::vector<int>& run : unpaired_runs(passage, in_a_)) {
      if (is_added(b_, run, passage, pairing_.pairs)) {
        for (const int note : run) added[nearest_paired(b_, passage, in_a_, note)].push_back(note);
      } else if (sung_s(b_, run) >= kScrapS) {
        const double start = run[0] == passage.notes[0] ? passage.start : b_[run[0]].onset;
        const double end = run.back() == passage.notes.back() ? passage.end : b_[run.back()].end;
        found.only_in_b.push_back({index, {rounded(start), rounded(end), run}});
      }
    }
  }
  for (const Passage& passage : own) found.of_a.push_back(compared(passage, added));
  return found;
}

}  // namespace jondo
