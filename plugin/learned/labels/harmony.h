// The guitar's harmony: pitch classes from the stretches in which it plays alone.
//
// In: chroma, the pitch curve and the level. Out: twelve shares, from A, around any frame.
#pragma once

#include <optional>
#include <vector>

#include "music/curve.h"
#include "stages/chroma.h"

namespace jondo {

constexpr int kChromaFrames = 32;

class Harmony {
 public:
  // `chroma` has one vector for each kChromaFrames frames; `level` is the RMS of each frame.
  Harmony(const std::vector<FineChroma>& chroma, const Curve& pitch,
          const std::vector<float>& level);

  // Whether anything plays between the phrases within half a minute of `frame`.
  [[nodiscard]] bool accompanied(int frame) const;

  // Its pitch classes there; none where the voice is alone.
  [[nodiscard]] std::optional<PitchClasses> around(int frame, float tuning_hz) const;

  // Of voice and guitar, over the whole track.
  [[nodiscard]] const FineChroma& whole() const { return whole_; }

 private:
  struct Cell {
    FineChroma chroma;
    int frames = 0;  // of accompaniment alone
  };

  std::vector<Cell> cells_;
  FineChroma whole_;
};

}  // namespace jondo
