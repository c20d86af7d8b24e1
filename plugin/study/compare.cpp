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

double usual_pace(const std::vector<ComparedPassage>& phrases) {
  std::vector<Weighted> paces;
  for (const ComparedPassage& phrase : phrases) {
    if (phrase.pace) paces.push_back({*phrase.pace, phrase.end - phrase.start});
  }
  return weighted_median(std::move(paces), 1);
}

}  // namespace

Comparison compare(const Take& a, const Take& b) {
  check(a, "A");
  check(b, "B");
  const Pairing pairing = pair_notes(a.melody, b.melody);
  const Differences differences(a.melody, b.melody, pairing, a.phrases);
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
