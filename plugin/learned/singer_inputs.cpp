#include "learned/singer_inputs.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "dsp/smoothing.h"
#include "learned/input_scales.h"

namespace jondo {
namespace {

constexpr int kUsualStrides = 350;  // 7 s on each side
constexpr int kEchoStrides = 35;
constexpr float kSilentDb = -200;

}  // namespace

SingerInputs::SingerInputs(const LearnedFeatures& features, const std::vector<float>& logits)
    : features_(features), logits_(logits) {
  for (int stride = 0; stride < count_of(logits); ++stride) {
    const Timbre& bands = features.timbre[stride];
    const int frame = stride * kTrackerStride;
    semitones_.push_back(features.guesses[stride][0].cents / 100);
    level_db_.push_back(decibels(features.level[frame] * features.level[frame]));
    voice_db_.push_back(decibels(std::accumulate(bands.begin(), bands.end(), 0.0F)));
    sung_.push_back(features.level[frame] > 0 ? sigmoid(logits[stride] - 2) : 0);
  }
  sung_around_ = moving_mean(sung_, kUsualStrides);
  usual_semitones_ = usual(semitones_);
  usual_level_db_ = usual(level_db_);
  usual_voice_db_ = usual(voice_db_);
  std::vector<float> distances = semitones_;
  for (int i = 0; i < count_of(distances); ++i) {
    distances[i] = std::abs(distances[i] - usual_semitones_[i]);
  }
  usual_spread_ = usual(distances);
}

std::vector<float> SingerInputs::usual(const std::vector<float>& series) const {
  constexpr float kOwnWeight = 1e-4F;  // so that with no singing near, each value is its own mean
  std::vector<float> means = series;
  for (int i = 0; i < count_of(means); ++i) means[i] *= sung_[i];
  means = moving_mean(means, kUsualStrides);
  for (int i = 0; i < count_of(means); ++i) {
    means[i] = (means[i] + kOwnWeight * series[i]) / (sung_around_[i] + kOwnWeight);
  }
  return means;
}

float SingerInputs::louder_db(int stride, int reach) const {
  constexpr float kDbPerSemitone = 12;  // another pitch fades out of the comparison
  constexpr float kSameSemitones = 0.5F;
  float loudest = kSilentDb;
  const int last = std::min(std::max(stride, stride + reach), count_of(voice_db_) - 1);
  for (int other = std::max(std::min(stride, stride + reach), 0); other <= last; ++other) {
    const float apart = std::abs(semitones_[other] - semitones_[stride]) - kSameSemitones;
    loudest = std::max(loudest, voice_db_[other] - kDbPerSemitone * std::max(apart, 0.0F));
  }
  return loudest - voice_db_[stride];
}

void SingerInputs::write(int first, int count, float* rows) const {
  for (int stride = first; stride < first + count; ++stride) {
    const auto change = [stride](const std::vector<float>& series, int lag) {
      return series[std::clamp(stride + lag, 0, count_of(series) - 1)] - series[stride];
    };
    const int between = std::min(stride * kTrackerStride + 1, count_of(features_.level) - 1);
    const float between_db = decibels(features_.level[between] * features_.level[between]);
    const float step = change(semitones_, 1);
    const float bend = step + change(semitones_, -1);
    const std::array own = {
        squash(logits_[stride], 4),
        squash(step, 0.03F),
        squash(step, 0.3F),
        squash(step, 3),
        squash(bend, 0.03F),
        squash(change(semitones_, -4), 0.5F),
        squash(semitones_[stride] - usual_semitones_[stride], 6),
        squash(usual_spread_[stride], 3),
        2 * sung_around_[stride],
        squash(level_db_[stride] - usual_level_db_[stride], 12),
        squash(between_db - level_db_[stride], 2),
        squash(change(level_db_, 1), 3),
        squash(voice_db_[stride] - usual_voice_db_[stride], 12),
        squash(voice_db_[stride] - level_db_[stride], 8),
        squash(change(voice_db_, 1), 0.5F),
        squash(change(voice_db_, 1), 4),
        squash(louder_db(stride, -kEchoStrides), 8),
        squash(louder_db(stride, -kEchoStrides / 4), 6),
        squash(louder_db(stride, kEchoStrides), 8),
        2 * features_.guesses[stride][0].probability - 1,
    };
    static_assert(TrackerNetwork::Summary{}.size() + Partials{}.size() +
                      std::tuple_size_v<decltype(own)> ==
                  kSize);
    for (const float value : features_.summaries[stride]) *rows++ = squash(value, 2);
    for (const std::uint8_t db : features_.partials[stride]) {
      *rows++ = 1 - 3 * static_cast<float>(db) / kFaintestPartialDb;
    }
    rows = std::copy(own.begin(), own.end(), rows);
  }
}

}  // namespace jondo
