#include "pitch/melodia/voicing.h"

#include <algorithm>
#include <cmath>

#include "dsp/statistics.h"

namespace jondo {

namespace {

float salience_threshold(const std::vector<Contour>& contours, const VoicingSettings& settings) {
  Statistics statistics;
  std::vector<float> saliences;
  for (const Contour& contour : contours) {
    statistics.add(contour.mean_salience);
    saliences.push_back(contour.mean_salience);
  }
  constexpr double kStrongest = 0.95;
  const float middle =
      std::min(statistics.mean(), settings.max_share * quantile(saliences, kStrongest));
  return middle - settings.tolerance * statistics.deviation();
}

bool is_harmonic(const Contour& contour, const VoicingSettings& settings) {
  const float chance_db =
      settings.chance_harmonicity_db / std::sqrt(static_cast<float>(contour.size()));
  return contour.harmonicity_db >= settings.min_harmonicity_db + chance_db;
}

}  // namespace

std::vector<Contour> voiced_contours(std::vector<Contour> contours,
                                     const VoicingSettings& settings) {
  const float threshold = salience_threshold(contours, settings);
  const auto unvoiced = [&](const Contour& contour) {
    const bool sung = contour.deviation_cents > settings.sung_deviation_cents;
    return contour.mean_salience < (sung ? threshold / 2 : threshold) ||
           !is_harmonic(contour, settings);
  };
  contours.erase(std::remove_if(contours.begin(), contours.end(), unvoiced), contours.end());
  return contours;
}

std::vector<float> pitch_clarity(const std::vector<Candidates>& frames) {
  constexpr float kEvenOddsDb = 9;  // noise reaches about 4 dB, a clean voice over 20
  constexpr float kWidthDb = 2;
  std::vector<float> clarity;
  clarity.reserve(frames.size());
  for (const Candidates& frame : frames) {
    const auto db = static_cast<float>(frame[0].harmonicity_db);
    clarity.push_back(frame[0].salience > 0 ? sigmoid((db - kEvenOddsDb) / kWidthDb) : 0);
  }
  return clarity;
}

}  // namespace jondo
