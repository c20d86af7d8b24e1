#include "pitch/melodia/voicing.h"

#include <algorithm>
#include <cmath>

#include "dsp/statistics.h"

namespace jondo {

std::vector<Contour> voiced_contours(std::vector<Contour> contours,
                                     const VoicingSettings& settings) {
  Statistics salience;
  for (const Contour& contour : contours) salience.add(contour.mean_salience);
  const float threshold =
      salience.mean() * 1 -
      settings.tolerance * std::max<float>(salience.deviation(), 0.3 * salience.mean());
  const auto unvoiced = [&](const Contour& contour) {
    // A short contour of noise can look harmonic by chance.
    const float chance_db = 10 / std::sqrt(static_cast<float>(contour.size()));
    if (contour.harmonicity_db < settings.min_harmonicity_db + chance_db) return true;
    return contour.mean_salience <
           threshold * (contour.deviation_cents > settings.sung_deviation_cents ? 0.5 : 1);
  };
  contours.erase(std::remove_if(contours.begin(), contours.end(), unvoiced), contours.end());
  return contours;
}

}  // namespace jondo
