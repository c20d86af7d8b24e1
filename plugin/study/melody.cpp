#include "study/melody.h"

#include <cmath>
#include <stdexcept>

#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr double kShortestNoteS = 0.01;
// Far beyond any music, but sizes that follow from them still fit in an int.
constexpr double kMostSeconds = 1e7;
constexpr double kMostSemitones = 2e4;

}  // namespace

SungMelody melody_from(const std::vector<std::array<double, 3>>& rows) {
  if (rows.empty()) throw std::invalid_argument("a melody needs a note");
  SungMelody melody;
  melody.reserve(rows.size());
  for (const auto& [onset, duration, pitch] : rows) {
    const bool is_note = std::abs(onset) < kMostSeconds && std::abs(duration) < kMostSeconds &&
                         std::abs(pitch) < kMostSemitones;
    if (!is_note) throw std::invalid_argument("a note's time or pitch is out of range");
    melody.push_back({onset, onset + duration, std::max(duration, kShortestNoteS), pitch});
  }
  return melody;
}

double mean_duration(const SungMelody& melody) {
  double sum = 0;
  for (const MelodyNote& note : melody) sum += note.duration;
  return sum / count_of(melody);
}

double weighted_median(std::vector<Weighted> values, double otherwise) {
  std::sort(values.begin(), values.end(),
            [](const Weighted& x, const Weighted& y) { return x.value < y.value; });
  double total = 0;
  for (const Weighted& each : values) total += each.weight;
  double reached = 0;
  for (const Weighted& each : values) {
    reached += each.weight;
    if (reached >= total / 2) return each.value;
  }
  return otherwise;
}

}  // namespace jondo
