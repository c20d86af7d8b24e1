#include "paper/melodia/voicing.h"

#include <algorithm>

#include "dsp/statistics.h"
#include "paper/harmonicity.h"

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

}  // namespace

std::vector<Contour> voiced_contours(std::vector<Contour> contours,
                                     const VoicingSettings& settings) {
  const float threshold = salience_threshold(contours, settings);
  const auto unvoiced = [&](const Contour& contour) {
    const bool sung = contour.deviation_cents > settings.sung_deviation_cents;
    return contour.mean_salience < (sung ? threshold / 2 : threshold) ||
           !is_harmonic(contour.harmonicity_db, contour.size());
  };
  contours.erase(std::remove_if(contours.begin(), contours.end(), unvoiced), contours.end());
  return contours;
}

}  // namespace jondo
