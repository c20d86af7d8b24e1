// What a user may ask of a method. pipeline/parameters.cpp names, bounds and describes each field.
#pragma once

#include <cstdint>

#include "music/key.h"
#include "stages/channel_choice.h"

namespace jondo {

enum class MethodName : std::uint8_t { kBest, kPaper, kLearned };

// The parameters as the stages take them, with "automatic" and a cappella worked out.
struct Options {
  MethodName method{};
  bool a_cappella{};
  Channel channel{};
  float min_pitch_hz{};
  float max_pitch_hz{};
  float voicing_tolerance{};
  bool vocal_filter{};
  bool only_singing{};  // the vocal filter's work on speech and hum, which a cappella keeps
  bool global_pitch_classes{};
  float min_duration_s{};
  float tuning_hz{};  // 0: estimate it
  float detail{};
  float envelope_threshold{};
  float slope_threshold{};
  float volume_threshold{};
  float dip_threshold{};
  Key key;             // what is empty is found
  bool revisable{};    // keep what Transcriber::revise needs; no parameter sets it
  bool keeps_words{};  // the same for Transcriber::place
};

}  // namespace jondo
