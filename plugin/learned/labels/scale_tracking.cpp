#include "learned/labels/scale_tracking.h"

#include <algorithm>
#include <complex>
#include <numeric>
#include <string_view>

namespace jondo {
namespace {

// A hidden Markov model. The state is a mode, and its first degree's place in the octave.
constexpr int kPerSemitone = 10;
constexpr int kPlaces = 12 * kPerSemitone;
constexpr float kPlaceCents = 100.0F / kPerSemitone;
constexpr std::array<std::string_view, 4> kModes = {
    "xxxxxxxxxxxx",  // anything
    "xx.x.x.xx.x.",  // Phrygian; from other degrees, major and minor
    "xx..xx.xx.x.",  // with the raised third
    "xx.xxx.xx.x.",  // with both thirds
};
constexpr float kOutsideMode = 0.15F;      // the weight of a semitone that is no degree
constexpr float kChangePerSecond = 1e-3F;  // of key or piece
constexpr float kStrayNotes = 0.02F;       // slips of the singer or of ours

using Belief = std::array<std::array<float, kPlaces>, kModes.size()>;

class ScaleModel {
 public:
  explicit ScaleModel(const ScaleSettings& settings)
      : modes_(settings.use_modes ? count_of(kModes) : 1),
        fixed_(settings.tuning_hz > 0),
        origin_cents_(fixed_ ? to_cents(settings.tuning_hz) : 0) {
    for (int mode = 0; mode < modes_; ++mode) {
      for (int i = 0; i < 12; ++i) weights_[mode][i] = kModes[mode][i] == 'x' ? 1 : kOutsideMode;
      const float total = std::accumulate(weights_[mode].begin(), weights_[mode].end(), 0.0F);
      for (float& weight : weights_[mode]) weight *= 12 / total;
      for (int place = 0; place < kPlaces; place += fixed_ ? kPerSemitone : 1) {
        start_[mode][place] = 1;
      }
    }
    normalise(start_);
  }

  [[nodiscard]] const Belief& start() const { return start_; }

  void observe(Belief& belief, const SungNote& note) const {
    const float sigma = intonation_cents(note);
    const float cents = note.cents - origin_cents_;
    for (int phase = 0; phase < kPerSemitone; ++phase) {
      const float relative = cents - static_cast<float>(phase) * kPlaceCents;
      const int nearest = round_to_int(relative / 100);
      std::array<float, 3> fits{};
      for (int i = 0; i < 3; ++i) {
        const float distance = (relative - 100 * static_cast<float>(nearest + i - 1)) / sigma;
        fits[i] = std::exp(-0.5F * distance * distance);
      }
      for (int mode = 0; mode < modes_; ++mode) {
        for (int root = 0; root < 12; ++root) {
          float fit = kStrayNotes;
          for (int i = 0; i < 3; ++i) fit += fits[i] * weight(mode, nearest + i - 1 - root);
          belief[mode][root * kPerSemitone + phase] *= fit;
        }
      }
    }
    normalise(belief);
  }

  // A random walk, as rounds of sharing with the two neighbouring places.
  void advance(Belief& belief, float seconds, float drift_cents) const {
    const float walk_s = fixed_ ? 0 : std::min(seconds, 120.0F);
    const float variance = walk_s * drift_cents * drift_cents / (kPlaceCents * kPlaceCents);
    const int rounds = static_cast<int>(std::ceil(2 * variance));
    const float change = 1 - std::exp(-kChangePerSecond * seconds);
    for (int mode = 0; mode < modes_; ++mode) {
      auto& places = belief[mode];
      for (int round = 0; round < rounds; ++round) {
        const auto old = places;
        const float share = variance / static_cast<float>(2 * rounds);
        for (int at = 0; at < kPlaces; ++at) {
          places[at] +=
              share * (old[(at + 1) % kPlaces] + old[(at + kPlaces - 1) % kPlaces] - 2 * old[at]);
        }
      }
      for (int at = 0; at < kPlaces; ++at) places[at] += change * (start_[mode][at] - places[at]);
    }
  }

  // `others` is the belief from all notes but this one.
  [[nodiscard]] LocalScale describe(const Belief& others, const SungNote& note) const {
    Belief all = others;
    observe(all, note);
    std::array<float, kPerSemitone> phases{};
    for (int mode = 0; mode < modes_; ++mode) {
      for (int at = 0; at < kPlaces; ++at) phases[at % kPerSemitone] += all[mode][at];
    }
    std::complex<double> mean;
    for (int phase = 0; phase < kPerSemitone; ++phase) {
      mean += std::polar<double>(phases[phase], 2 * kPi * phase / kPerSemitone);
    }
    const auto offset = static_cast<float>(std::arg(mean) * 50 / kPi);
    LocalScale scale{origin_cents_ + offset, origin_cents_ + offset};
    for (int mode = 0; mode < modes_; ++mode) {
      std::array<float, 12> degrees{};  // the belief that the grid starts on each
      for (int at = 0; at < kPlaces; ++at) {
        const int degree = round_to_int((offset - static_cast<float>(at) * kPlaceCents) / 100);
        degrees[wrapped(degree, 12)] += others[mode][at];
      }
      for (int degree = 0; degree < 12; ++degree) {
        for (int i = 0; i < 12; ++i) scale.weights[i] += degrees[degree] * weight(mode, degree + i);
      }
    }
    return scale;
  }

  static void normalise(Belief& belief) {
    float total = 0;
    for (const auto& places : belief) total = std::accumulate(places.begin(), places.end(), total);
    for (auto& places : belief) {
      for (float& value : places) value /= total;
    }
  }

 private:
  [[nodiscard]] float weight(int mode, int degree) const {
    return weights_[mode][wrapped(degree, 12)];
  }

  int modes_;
  bool fixed_;
  float origin_cents_;
  std::array<std::array<float, 12>, kModes.size()> weights_{};
  Belief start_{};
};

}  // namespace

float intonation_cents(const SungNote& note) {
  return 16 * std::sqrt(1 + 60 / static_cast<float>(std::max(note.span.size(), 12)));
}

// The forward-backward algorithm.
std::vector<LocalScale> follow_scale(const std::vector<SungNote>& notes, const Harmony& harmony,
                                     const ScaleSettings& settings, const Workers& workers) {
  const ScaleModel model(settings);
  const auto cross = [&](Belief& belief, int from, int to) {
    workers.checkpoint();
    const int frame = notes[std::max(from, to)].span.begin;
    const auto seconds =
        static_cast<float>(to_seconds(frame - notes[std::min(from, to)].span.begin));
    model.observe(belief, notes[from]);
    model.advance(
        belief, seconds,
        harmony.accompanied(frame) ? settings.accompanied_drift_cents : settings.drift_cents);
  };

  std::vector<Belief> before(notes.size(), model.start());
  for (int i = 1; i < count_of(notes); ++i) {
    before[i] = before[i - 1];
    cross(before[i], i - 1, i);
  }
  std::vector<LocalScale> scales(notes.size());
  Belief after = model.start();
  for (int i = count_of(notes) - 1; i >= 0; --i) {
    for (int mode = 0; mode < count_of(kModes); ++mode) {
      for (int at = 0; at < kPlaces; ++at) before[i][mode][at] *= after[mode][at];
    }
    ScaleModel::normalise(before[i]);
    scales[i] = model.describe(before[i], notes[i]);
    if (i > 0) cross(after, i, i - 1);
  }
  return scales;
}

}  // namespace jondo
