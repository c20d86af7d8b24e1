// Two takes in, and how B differs from A out, once their key and pace are set aside.
// docs/study.md says what each figure means.
#pragma once

#include <array>
#include <vector>

#include "dsp/workers.h"
#include "study/differences.h"
#include "study/melody.h"

namespace jondo {

constexpr int kMostComparedNotes = 5000;  // about half an hour of cante

struct Take {
  SungMelody melody;
  std::vector<Passage> phrases;
  std::vector<Passage> lines;  // with the notes between lines as passages of their own
  // Empty, or a pitch for each note. Given where the other take has only labels, to compare alike.
  std::vector<double> labels;
};

struct Comparison {
  double transposition = 0;  // semitones from A to B
  double matched = 0;        // the share of A's notes that have a partner in B
  double b_matched = 0;
  double pace = 1;                             // how many times as long B's phrases last
  std::vector<NotePair> pairs;                 // the partners: the same note, in its place
  std::vector<std::array<double, 2>> anchors;  // times in A, and the same places in B
  ComparedPassages phrases;
  ComparedPassages lines;
};

// Throws std::invalid_argument if a take has too many notes, if they are out of order, or if its
// phrases or its lines do not hold each note once.
Comparison compare(const Take& a, const Take& b, const Workers& workers = Workers());

}  // namespace jondo
