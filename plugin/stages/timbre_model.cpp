#include "stages/timbre_model.h"

#include <array>
#include <cmath>

#include "dsp/numbers.h"
#include "dsp/section.h"

namespace jondo {
namespace {

constexpr int kLeastFrames = kFrameRate;  // to fit a class
constexpr double kRidge = 1e-4;           // added to each variance: a band may never change
constexpr int kRun = 1 << 14;             // frames between checkpoints

using Vector = std::array<double, kBarkBands>;
using Triangle = std::array<Vector, kBarkBands>;  // only the lower half is used

struct Sums {
  int count = 0;
  Vector values{};
  Triangle products{};

  void add(const BarkVector& bands) {
    ++count;
    for (int i = 0; i < kBarkBands; ++i) {
      values[i] += bands[i];
      for (int j = 0; j <= i; ++j) products[i][j] += static_cast<double>(bands[i]) * bands[j];
    }
  }
};

class Gaussian {
 public:
  explicit Gaussian(const Sums& sums) {
    for (int i = 0; i < kBarkBands; ++i) mean_[i] = sums.values[i] / sums.count;
    for (int i = 0; i < kBarkBands; ++i) {
      for (int j = 0; j <= i; ++j) {
        double rest = sums.products[i][j] / sums.count - mean_[i] * mean_[j];
        for (int k = 0; k < j; ++k) rest -= root_[i][k] * root_[j][k];
        root_[i][j] = i == j ? std::sqrt(rest + kRidge) : rest / root_[j][j];
      }
      log_scale_ += std::log(root_[i][i]);
    }
  }

  // Without the constant that all Gaussians share.
  [[nodiscard]] double log_likelihood(const BarkVector& bands) const {
    Vector whitened{};
    double distance = 0;
    for (int i = 0; i < kBarkBands; ++i) {
      double rest = bands[i] - mean_[i];
      for (int k = 0; k < i; ++k) rest -= root_[i][k] * whitened[k];
      whitened[i] = rest / root_[i][i];
      distance += whitened[i] * whitened[i];
    }
    return -0.5 * distance - log_scale_;
  }

 private:
  Vector mean_{};
  Triangle root_{};  // the Cholesky factor of the covariance
  double log_scale_ = 0;
};

bool is_silent(const BarkVector& bands) { return bands == BarkVector{}; }

}  // namespace

std::vector<float> vocal_log_ratio(const std::vector<BarkVector>& bands,
                                   const std::vector<bool>& seeds, const Workers& workers) {
  Sums voice_sums;
  Sums rest_sums;
  for (int frame = 0; frame < count_of(bands); ++frame) {
    if (frame % kRun == 0) workers.checkpoint();
    if (!is_silent(bands[frame])) (seeds[frame] ? voice_sums : rest_sums).add(bands[frame]);
  }
  std::vector<float> ratio(bands.size());
  if (voice_sums.count < kLeastFrames || rest_sums.count < kLeastFrames) return ratio;

  const Gaussian voice(voice_sums);
  const Gaussian rest(rest_sums);
  workers.for_runs(count_of(bands), kRun, [&](int first, int count) {
    for (int frame = first; frame < first + count; ++frame) {
      if (is_silent(bands[frame])) continue;
      ratio[frame] = static_cast<float>(voice.log_likelihood(bands[frame]) -
                                        rest.log_likelihood(bands[frame]));
    }
  });
  return ratio;
}

}  // namespace jondo
