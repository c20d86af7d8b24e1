// Curves and sounds whose right answers are known.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <initializer_list>
#include <utility>
#include <vector>

#include "music/curve.h"

namespace jondo {

// For CHECK(value == near(expected, tolerance)).
inline doctest::Approx near(double expected, double tolerance) {
  constexpr double kScale = 1e9;  // so large that the value's own size does not count
  return doctest::Approx(expected).scale(kScale).epsilon(tolerance / kScale);
}

constexpr float kRest = -1;

struct Held {
  float midi;  // or kRest
  int frames;
};

// Held pitches, under a vibrato of 5 Hz that swings so many cents to each side.
inline Curve melody(std::initializer_list<Held> notes, float vibrato_cents = 0) {
  Curve hz;
  for (const auto [midi, frames] : notes) {
    for (int i = 0; i < frames; ++i) {
      const auto swing = static_cast<float>(std::sin(2 * kPi * 5 * to_seconds(count_of(hz))));
      hz.push_back(midi == kRest ? 0 : to_hz(100 * (midi - kMidiA4) + vibrato_cents * swing));
    }
  }
  return hz;
}

struct Partial {
  double hz;
  double amplitude;
};

inline std::vector<float> tone(const std::vector<Partial>& partials, int rate, int samples) {
  std::vector<float> sum(samples);
  for (const auto [hz, amplitude] : partials) {
    for (int i = 0; i < samples; ++i) {
      sum[i] += static_cast<float>(amplitude * std::sin(2 * kPi * hz * i / rate));
    }
  }
  return sum;
}

// A short section of steady sound, with its margins.
class Sound {
 public:
  static constexpr int kFrames = 40;

  explicit Sound(const std::vector<Partial>& mono) : channels_{make(mono)} {}
  Sound(const std::vector<Partial>& left, const std::vector<Partial>& right)
      : channels_{make(left), make(right)} {}

  [[nodiscard]] Section section() const {
    return {0, kFrames, count_of(channels_), {&channels_[0][kMargin], &channels_.back()[kMargin]}};
  }

 private:
  static constexpr int kMargin = Section::kMargin * kHop;
  static std::vector<float> make(const std::vector<Partial>& partials) {
    return tone(partials, kAnalysisRate, kFrames * kHop + 2 * kMargin);
  }

  std::vector<std::vector<float>> channels_;
};

}  // namespace jondo
