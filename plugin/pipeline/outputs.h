// The one table of plugins and their outputs. The Vamp library and jondo.collect follow from it.
#pragma once

#include <string>
#include <vector>

#include "stages/transcription.h"

namespace jondo {

// The preferred block and step, in samples: long enough that a Python host's cost for each call
// does not count, and short enough that a curve runs little past the end.
constexpr int kHostBlock = 8192;

// Hosts store it with their results. Raise it with each release that changes them.
constexpr int kPluginVersion = 2;

struct Event {
  double time;      // s
  double duration;  // s; counts only where the output has durations
  std::vector<float> values;
  std::string label;
};

// The span of an output's values, where it is known beforehand. Hosts draw their axis from it.
struct Scale {
  float low = 0;
  float high = 0;  // 0: not known
  bool whole = false;
};

struct Output {
  const char* identifier;
  const char* name;
  const char* description;
  const char* unit;
  Scale scale;
  // A value for every frame, or events. With neither it is the salience, which is not in a
  // Transcription: see SalienceSink.
  std::vector<float> Transcription::* curve;
  std::vector<Event> (*events)(const Transcription& found);
  int bins;  // values in each frame or event
  bool has_duration;
  std::vector<std::string> bin_names;
  int rate = 0;  // features a second; 0 where they have times of their own

  [[nodiscard]] bool is_salience() const { return curve == nullptr && events == nullptr; }
};

struct PluginEntry {
  const char* identifier;
  const char* name;
  const char* description;
  std::vector<Output> outputs;  // the first is the default
};

const std::vector<PluginEntry>& plugins();

}  // namespace jondo
