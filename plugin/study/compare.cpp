#include "study/compare.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "dsp/numbers.h"
#include "study/pairing.h"

namespace jondo {
namespace {

// Semitones. Notes are paired this near their labels, so neither a drift nor a stray pitch
// misleads.
constexpr double kNearLabel = 0.4;

bool holds_each_once(const std::vector<Passage>& passages, int count) {
  std::vector<int> held;
  for (const Passage& passage : passages) {
    if (!std::is_sorted(passage.notes.begin(), passage.notes.end())) return false;
    held.insert(held.end(), passage.notes.begin(), passage.notes.end());
  }
  std::sort(held.begin(), held.end());
  std::vector<int> every(count);
  std::iota(every.begin(), every.end(), 0);
  return held == every;
}

void check(const Take& take, const std::string& name) {
  const int count = count_of(take.melody);
  if (count > kMostComparedNotes) {
    throw std::invalid_argument(name + " has over " + std::to_string(kMostComparedNotes) +
                                " notes");
  }
  const auto is_earlier = [](const MelodyNote& x, const MelodyNote& y) {
    return x.onset < y.onset;
  };
  if (!std::is_sorted(take.melody.begin(), take.melody.end(), is_earlier)) {
    throw std::invalid_argument(name + "'s notes are out of order");
  }
  if (!holds_each_once(take.phrases, count) || !holds_each_once(take.lines, count)) {
    throw std::invalid_argument(name + "'s phrases and lines must hold each note once, in order");
  }
}

// With no note further from its label than `most` semitones, if the take has labels.
SungMelody near_labels(const Take& take, double most) {
  if (take.labels.empty()) return take.melody;
  if (take.labels.size() != take.melody.size())
    throw std::invalid_argument("each note needs a label");
  std::vector<std::array<double, 3>> rows;
  for (const MelodyNote& note : take.melody) {
    const double label = take.labels[rows.size()];
    rows.push_back(
        {note.onset, note.end - note.onset, label + std::clamp(note.pitch - label, -most, most)});
  }
  return melody_from(rows);
}

double usual_pace(const std::vector<ComparedPassage>& phrases) {
  std::vector<Weighted> paces;
  for (const ComparedPassage& phrase : phrases) {
    if (phrase.pace) paces.push_back({*phrase.pace, phrase.end - phrase.start});
  }
  return weighted_median(std::move(paces), 1);
}

}  // namespace

Comparison compare(const Take& a, const Take& b, const Workers& workers) {
  check(a, "A");
  check(b, "B");
  const std::array judged = {near_labels(a, 0), near_labels(b, 0)};
  Pairing pairing = pair_notes(near_labels(a, kNearLabel), near_labels(b, kNearLabel), workers);
  if (!a.labels.empty() || !b.labels.empty()) {
    pairing.shift = usual_interval(judged[0], judged[1], pairing.pairs, pairing.shift);
  }
  const Differences differences({a.melody, judged[0], !a.labels.empty()},
                                {b.melody, judged[1], !b.labels.empty()}, pairing, a.phrases);
  Comparison found;
  found.transposition = rounded(pairing.shift, 2);
  found.pairs = differences.partners();
  const double partners = count_of(found.pairs);
  found.matched = rounded(partners / count_of(a.melody));
  found.b_matched = rounded(partners / count_of(b.melody));
  found.anchors = anchors_of(a.melody, b.melody, pairing.pairs);
  found.phrases = differences.by(a.phrases, b.phrases);
  found.lines = differences.by(a.lines, b.lines);
  found.pace = usual_pace(found.phrases.of_a);
  return found;
}

}  // namespace jondo
