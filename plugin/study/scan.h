// One quick pass over an archive for the places that may hold a phrase, in any key.
#pragma once

#include <cstdint>
#include <vector>

namespace jondo {

constexpr int kOutlineSteps = 32;    // to a semitone
constexpr int kLongestPhrase = 256;  // frames; more could overflow a cost

// A melody's pitch at equal steps, as MIDI numbers times kOutlineSteps.
struct Outline {
  const std::int16_t* pitch;
  int count;
};

struct Place {
  int melody;
  int end;    // the frame in which the phrase ends
  int cost;   // summed over the phrase, in steps
  int shift;  // from the phrase to the melody, in steps
};

// Subsequence time warping in which each path carries its own running estimate of the
// transposition, so that one pass serves for every key. Costs are 16 bits wide, to vectorise.
class Scanner {
 public:
  explicit Scanner(Outline phrase) : phrase_(phrase) {}

  // Adds the best place in each run of half the phrase's length.
  void scan(Outline melody, int number, std::vector<Place>& places);

 private:
  Outline phrase_;
  std::vector<std::int16_t> rows_;
};

}  // namespace jondo
