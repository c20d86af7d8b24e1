#include "paper/melodia/contours.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "dsp/smoothing.h"
#include "dsp/statistics.h"

namespace jondo {
namespace {

// Contours grow from the strongest candidate down. Taking a minute at a time keeps that linear,
// and a contour still runs on across the border.
constexpr int kSeedFrames = 60 * kFrameRate;

// For each frame, the salience from which a candidate is strong.
std::vector<float> strength_thresholds(const std::vector<Candidates>& frames,
                                       const ContourSettings& settings) {
  std::vector<float> thresholds;
  thresholds.reserve(frames.size());
  Statistics leaders;
  for (const Candidates& frame : frames) {
    thresholds.push_back(settings.frame_share * frame[0].salience);
    for (const Candidate& candidate : frame) {
      if (candidate.salience <= 0 || candidate.salience < thresholds.back()) break;
      leaders.add(candidate.salience);
    }
  }
  // Unbounded, the floor would cut into an even tone, and fall below 0 among long rests.
  const float lowest = 0.03F * leaders.mean();
  const float floor = std::clamp(leaders.mean() - settings.track_deviations * leaders.deviation(),
                                 lowest, 0.4F * leaders.mean());
  constexpr double kPhraseRadiusS = 0.6;
  const std::vector<float> around = moving_mean(thresholds, to_frames(kPhraseRadiusS));
  for (int frame = 0; frame < count_of(frames); ++frame) {
    const float least = settings.keep_faint ? std::clamp(around[frame] / 2, lowest, floor) : floor;
    thresholds[frame] = std::max(thresholds[frame], least);
  }
  return thresholds;
}

class Tracker {
 public:
  Tracker(std::vector<Candidates> frames, const ContourSettings& settings)
      : frames_(std::move(frames)),
        settings_(settings),
        strong_from_(strength_thresholds(frames_, settings)) {}

  void track(Span span, std::vector<Contour>& contours) {
    std::vector<std::pair<int, Candidate*>> seeds;
    for (int frame = span.begin; frame < span.end; ++frame) {
      for (Candidate& candidate : frames_[frame]) {
        if (is_strong(frame, candidate)) seeds.emplace_back(frame, &candidate);
      }
    }
    std::stable_sort(seeds.begin(), seeds.end(), [](const auto& a, const auto& b) {
      return a.second->salience > b.second->salience;
    });
    std::vector<Candidate> points;
    for (const auto& [frame, seed] : seeds) {
      if (seed->salience <= 0) continue;
      points.assign(1, std::exchange(*seed, {}));
      extend(frame, -1, points);
      const int begin = frame + 1 - count_of(points);
      std::reverse(points.begin(), points.end());
      extend(frame, 1, points);
      if (count_of(points) >= to_frames(settings_.min_duration_s)) {
        contours.push_back({begin, points});
      }
    }
  }

 private:
  [[nodiscard]] bool is_strong(int frame, const Candidate& candidate) const {
    return candidate.salience > 0 && candidate.salience >= strong_from_[frame];
  }

  // The nearest in pitch of the strong candidates within reach, or else of the weak ones.
  Candidate* successor(int frame, int cents) {
    Candidate* best = nullptr;
    int least_cost = 0;
    for (Candidate& candidate : frames_[frame]) {
      const int leap = std::abs(candidate.cents - cents);
      if (leap > settings_.max_leap_cents || candidate.salience <= 0) continue;
      const int cost = is_strong(frame, candidate) ? leap : leap + settings_.max_leap_cents;
      if (best != nullptr && cost >= least_cost) continue;
      best = &candidate;
      least_cost = cost;
    }
    return best;
  }

  // Takes candidates out of the frames beyond `frame`, as far as the last strong one.
  void extend(int frame, int direction, std::vector<Candidate>& points) {
    const int max_weak = to_frames(settings_.max_weak_s);
    int cents = points.back().cents;
    pending_.clear();
    for (frame += direction; frame >= 0 && frame < count_of(frames_); frame += direction) {
      Candidate* next = successor(frame, cents);
      if (next == nullptr) break;
      cents = next->cents;
      pending_.push_back(next);
      if (is_strong(frame, *next)) {
        for (Candidate* taken : pending_) points.push_back(std::exchange(*taken, {}));
        pending_.clear();
      } else if (count_of(pending_) > max_weak) {
        break;
      }
    }
  }

  std::vector<Candidates> frames_;
  ContourSettings settings_;
  std::vector<float> strong_from_;
  std::vector<Candidate*> pending_;
};

void trim_decay(Contour& contour, const ContourSettings& settings) {
  Statistics salience;
  for (const Candidate& point : contour.points) salience.add(point.salience);
  const int shortest = contour.size() - to_frames(settings.max_decay_s);
  const float faint = settings.decay_share * salience.mean();
  while (contour.size() > shortest && contour.points.back().salience < faint) {
    contour.points.pop_back();
  }
}

void characterise(Contour& contour) {
  Statistics cents;
  Statistics salience;
  Statistics harmonicity;
  for (const Candidate& point : contour.points) {
    cents.add(point.cents);
    salience.add(point.salience);
    harmonicity.add(point.harmonicity_db);
  }
  contour.mean_cents = cents.mean();
  contour.deviation_cents = cents.deviation();
  contour.mean_salience = salience.mean();
  contour.harmonicity_db = harmonicity.mean();
}

}  // namespace

std::vector<Contour> track_contours(std::vector<Candidates> frames, const ContourSettings& settings,
                                    const Workers& workers) {
  const int count = count_of(frames);
  Tracker tracker(std::move(frames), settings);
  std::vector<Contour> contours;
  for (int first = 0; first < count; first += kSeedFrames) {
    workers.checkpoint();
    tracker.track({first, std::min(first + kSeedFrames, count)}, contours);
  }
  for (Contour& contour : contours) {
    trim_decay(contour, settings);
    characterise(contour);
  }
  workers.checkpoint();
  std::stable_sort(contours.begin(), contours.end(),
                   [](const Contour& a, const Contour& b) { return a.begin < b.begin; });
  return contours;
}

}  // namespace jondo
