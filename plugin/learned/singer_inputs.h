// What the singer network sees of each stride: what the tracker heard there, and how that stands
// to the singing around it. An echo is softer than the same pitch just was, and a shout lies
// outside the register. Nothing depends on the recording's level.
//
// In: LearnedFeatures, and the tracker's own voicing. Out: a row of numbers for each stride (20
// ms).
#pragma once

#include <vector>

#include "learned/listener.h"

namespace jondo {

class SingerInputs {
 public:
  static constexpr int kSize = 80;

  // `logits` has one for each stride. Both must outlive this.
  SingerInputs(const LearnedFeatures& features, const std::vector<float>& logits);

  // Writes kSize values for each of `count` strides from `first`.
  void write(int first, int count, float* rows) const;

 private:
  // The mean of a series over the singing within some seconds.
  [[nodiscard]] std::vector<float> usual(const std::vector<float>& series) const;
  // The most by which the voice is louder, at this stride's pitch, up to `reach` strides away.
  [[nodiscard]] float louder_db(int stride, int reach) const;

  const LearnedFeatures& features_;
  const std::vector<float>& logits_;
  std::vector<float> semitones_;
  std::vector<float> level_db_;
  std::vector<float> voice_db_;
  std::vector<float> sung_;  // from 0 to 1
  std::vector<float> sung_around_;
  std::vector<float> usual_semitones_;
  std::vector<float> usual_spread_;
  std::vector<float> usual_level_db_;
  std::vector<float> usual_voice_db_;
};

}  // namespace jondo
