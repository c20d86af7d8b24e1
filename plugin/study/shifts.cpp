#include "study/shifts.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr int kSteps = 8;         // to a semitone
constexpr double kSpread = 0.35;  // semitones: how far a note strays from its degree

}  // namespace

PitchProfile::PitchProfile(const SungMelody& melody, const std::vector<double>& weights) {
  std::array<double, (2 * kSteps) + 1> bell{};
  for (int at = 0; at < count_of(bell); ++at) {
    bell[at] = std::exp(-0.5 * std::pow((at - kSteps) / (kSteps * kSpread), 2));
  }
  std::vector<int> steps;
  for (const MelodyNote& note : melody) steps.push_back(round_to_int(note.pitch * kSteps));
  const auto [low, high] = std::minmax_element(steps.begin(), steps.end());
  lowest_ = *low - kSteps;
  heights_.resize(*high - *low + bell.size());
  for (int note = 0; note < count_of(melody); ++note) {
    for (int at = 0; at < count_of(bell); ++at) {
      heights_[steps[note] - *low + at] += weights[note] * bell[at];
    }
  }
  for (double& height : heights_) height = std::sqrt(height);
}

double PitchProfile::peak() const {
  const auto at = std::max_element(heights_.begin(), heights_.end()) - heights_.begin();
  return static_cast<double>(lowest_ + at) / kSteps;
}

std::vector<double> PitchProfile::shifts_to(const PitchProfile& other, int most) const {
  const int last = count_of(heights_) - 1;
  std::vector<double> fit(last + other.heights_.size());
  for (int own = 0; own <= last; ++own) {
    const double height = heights_[own];
    double* fits = &fit[last - own];
    for (int at = 0; at < count_of(other.heights_); ++at) fits[at] += height * other.heights_[at];
  }
  std::vector<int> peaks;
  for (int at = 1; at + 1 < count_of(fit); ++at) {
    if (fit[at] > fit[at - 1] && fit[at] >= fit[at + 1]) peaks.push_back(at);
  }
  std::stable_sort(peaks.begin(), peaks.end(), [&](int x, int y) { return fit[x] > fit[y]; });
  std::vector<double> shifts;
  for (int rank = 0; rank < std::min(most, count_of(peaks)); ++rank) {
    shifts.push_back(static_cast<double>(other.lowest_ - lowest_ - last + peaks[rank]) / kSteps);
  }
  return shifts;
}

}  // namespace jondo
