// Where one melody differs from another, by phrases or lines: in notes, intonation and timing.
// Figures are rounded as they are reported.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "study/melody.h"
#include "study/pairing.h"

namespace jondo {

// A phrase or a line. Each note of a melody lies in one of its phrases, and in one of its lines.
struct Passage {
  double start = 0;  // s
  double end = 0;
  std::vector<int> notes;  // rising; a line may have none
};

constexpr std::array<std::string_view, 6> kDifferenceNames = {"changed",    "missing", "added",
                                                              "intonation", "length",  "rest"};

// Something that B does otherwise.
struct Difference {
  enum class Kind : std::uint8_t { kChanged, kMissing, kAdded, kIntonation, kLength, kRest };
  Kind kind;
  double time;  // s, in A
  double b_time;
  std::optional<int> note;       // none for an added note
  std::optional<int> b_note;     // none for a missing one
  std::optional<double> amount;  // semitones if changed; cents for intonation; otherwise seconds
};

// A passage of A. What needs B is empty if B does not sing it.
struct ComparedPassage {
  double start = 0;  // s, in A
  double end = 0;
  int notes = 0;
  double matched = 0;  // the share of its notes that B sings too
  std::optional<double> b_start;
  std::optional<double> b_end;
  std::optional<double> cents;   // how sharp B is, after the transposition
  std::optional<double> pace;    // how many times as long B takes
  std::optional<double> timing;  // s: how far B's onsets lie from A's on average, at that pace
  std::vector<Difference> differences;  // in order of time
  std::vector<int> b_notes;             // those that answer to it, rising
};

// A passage of B that A does not sing, or a long stretch of one.
struct OnlyInB {
  int passage = 0;
  Passage part;
};

struct ComparedPassages {
  std::vector<ComparedPassage> of_a;
  std::vector<OnlyInB> only_in_b;
};

struct Side {
  const SungMelody& sung;
  const SungMelody& judged;  // the same notes, at the pitches that say whether one is changed
  bool is_at_labels;         // since the other side has nothing else
};

// Two melodies whose notes are paired.
class Differences {
 public:
  // A singer's pitch drifts from breath to breath, which is no change of note. So A's `phrases`
  // decide which pairs are the same note, also when the report goes by lines.
  Differences(const Side& a, const Side& b, Pairing pairing, const std::vector<Passage>& phrases);

  // The pairs that are the same note.
  [[nodiscard]] std::vector<NotePair> partners() const;

  [[nodiscard]] ComparedPassages by(const std::vector<Passage>& own,
                                    const std::vector<Passage>& theirs) const;

 private:
  using Added = std::vector<std::vector<int>>;  // for each note of A, those that B adds beside it

  [[nodiscard]] std::vector<NotePair> pairs_in(const Passage& passage) const;
  [[nodiscard]] bool is_by_labels() const {
    return sides_[0].is_at_labels || sides_[1].is_at_labels;
  }
  [[nodiscard]] double sharpness(const std::vector<NotePair>& pairs) const;
  [[nodiscard]] double change(NotePair pair) const;
  [[nodiscard]] std::vector<Difference> of_pairs(const std::vector<NotePair>& pairs,
                                                 double pace) const;
  [[nodiscard]] ComparedPassage compared(const Passage& passage, const Added& added) const;

  const SungMelody& a_;
  const SungMelody& b_;
  std::array<Side, 2> sides_;
  Pairing pairing_;
  std::vector<int> in_b_;      // for each note of A, the note that it is paired with, or -1
  std::vector<int> in_a_;      // and for each of B
  std::vector<double> sharp_;  // for each note of A: how sharp B sings its phrase, in semitones
};

// To so many decimals, with no sign at zero.
double rounded(double value, int digits = 3);

}  // namespace jondo
