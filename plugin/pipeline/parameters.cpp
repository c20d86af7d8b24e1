#include "pipeline/parameters.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "dsp/numbers.h"

namespace jondo {
namespace {

using Apply = void (*)(Options&, float);

template <auto Member>
void set(Options& options, float value) {
  using Type = std::remove_reference_t<decltype(options.*Member)>;
  if constexpr (std::is_same_v<Type, float>) {
    options.*Member = value;
  } else {
    options.*Member = static_cast<Type>(round_to_int(value));
  }
}

// In these two choices, 0 is "auto".
void set_tonic(Options& options, float value) {
  if (value > 0) options.key.tonic = round_to_int(value) - 1;
}

void set_mode(Options& options, float value) {
  if (value > 0) options.key.mode = static_cast<Mode>(round_to_int(value) - 1);
}

std::vector<std::string> mode_choices() {
  std::vector<std::string> names = {"auto"};
  names.insert(names.end(), kModeNames.begin(), kModeNames.end());
  return names;
}

Parameter choice(const char* identifier, const char* name, const char* description, Apply apply,
                 std::vector<std::string> names) {
  const auto last = static_cast<float>(names.size() - 1);
  return {identifier, name, description, "", 0, last, 0, apply, std::move(names)};
}

Parameter on_off(const char* identifier, const char* name, const char* description, Apply apply,
                 bool on) {
  return {identifier, name, description, "", 0, 1, on ? 1.0F : 0.0F, apply, {}, true};
}

Parameter hz_or_automatic(const char* identifier, const char* name, const char* description,
                          Apply apply, float lowest, float highest) {
  return {identifier, name, description, "Hz", 0, highest, 0, apply, {}, false, lowest};
}

}  // namespace

const std::vector<Parameter>& parameters() {
  static const std::vector<Parameter> kTable = {
      choice("method", "Method",
             "Best is the most accurate that jondo has, today the learned one. Paper is that of "
             "Kroher and Gomez (2016).",
             set<&Options::method>, {"best", "paper", "learned"}),
      on_off("a-cappella", "A cappella",
             "The voice is alone: mix the channels, look for no guitar and keep faint singing. "
             "The learned method does well without it.",
             set<&Options::a_cappella>, false),
      choice("channel", "Channel",
             "Which side of a stereo recording to listen to. Auto finds the singer's.",
             set<&Options::channel>, {"auto", "left", "right", "mix"}),
      hz_or_automatic("min-pitch", "Lowest pitch",
                      "The lowest pitch to look for. 0 is automatic: 65 Hz, or 120 Hz in the "
                      "paper's method.",
                      set<&Options::min_pitch_hz>, 50, 1000),
      hz_or_automatic("max-pitch", "Highest pitch",
                      "The highest pitch to look for. 0 is automatic: 1100 Hz, or 720 Hz in the "
                      "paper's method.",
                      set<&Options::max_pitch_hz>, 80, 1500),
      {"voicing-tolerance", "Voicing tolerance",
       "Raise it to keep fainter singing; lower it to keep less of the accompaniment.", "", -2, 3,
       0.2F, set<&Options::voicing_tolerance>},
      on_off(
          "vocal-filter", "Vocal filter",
          "Remove stretches of melody that sound like the guitar. The learned method also removes "
          "speech, shouts, solo instruments and mains hum.",
          set<&Options::vocal_filter>, true),
      on_off("global-pitch-classes", "Follow the key",
             "Where a note lies between two semitones, prefer the one that the piece uses more.",
             set<&Options::global_pitch_classes>, true),
      {"min-duration", "Shortest note", "Shorter notes are left out.", "s", 0.01F, 1, 0.05F,
       set<&Options::min_duration_s>},
      hz_or_automatic("tuning", "Tuning", "The frequency of A4. 0 finds it from the recording.",
                      set<&Options::tuning_hz>, 380, 500),
      {"detail", "Detail", "Learned method: from the bare melody at 0 to every ornament at 1.", "",
       0, 1, 0.5F, set<&Options::detail>},
      {"envelope-threshold", "Step under vibrato (paper's method)",
       "Paper's method: a new note starts where two neighbouring vibrato peaks, or two held "
       "pitches, differ by this much.",
       "cents", 10, 400, 80, set<&Options::envelope_threshold>},
      {"slope-threshold", "Steepness of a step (paper's method)",
       "Paper's method: a new note starts where the smoothed pitch moves this many cents in "
       "2.9 ms.",
       "cents", 0.5F, 20, 4, set<&Options::slope_threshold>},
      {"volume-threshold", "Drop in volume (paper's method)",
       "Paper's method: a note is repeated where the volume falls this far below its "
       "surroundings.",
       "dB", 1, 40, 10, set<&Options::volume_threshold>},
      {"dip-threshold", "Dip in pitch (paper's method)",
       "Paper's method: a note is repeated where the pitch dips by this many standard deviations.",
       "", 0.5F, 10, 2, set<&Options::dip_threshold>},
      choice("tonic", "Tonic",
             "The note on which the melody comes to rest. It decides degrees and spelling, and "
             "moves no note.",
             set_tonic, {"auto", "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}),
      choice("mode", "Mode", "Phrygian is the flamenco mode, whether its third is raised or not.",
             set_mode, mode_choices()),
  };
  return kTable;
}

float Parameter::nearest_valid(float value) const {
  if (std::isnan(value)) return default_value;
  value = std::clamp(value, minimum, maximum);
  if (is_switch || !value_names.empty()) return std::round(value);
  return value > 0 ? std::max(value, lowest_manual) : value;
}

Options resolve_options(const ParameterValues& values) {
  Options options;
  for (const Parameter& parameter : parameters()) {
    const auto given = values.find(parameter.identifier);
    parameter.apply(options, given == values.end() ? parameter.default_value
                                                   : parameter.nearest_valid(given->second));
  }
  if (options.method == MethodName::kBest) options.method = MethodName::kLearned;
  const bool paper = options.method == MethodName::kPaper;
  if (options.min_pitch_hz == 0) options.min_pitch_hz = paper ? 120 : 65;
  if (options.max_pitch_hz == 0) options.max_pitch_hz = paper ? 720 : 1100;
  if (options.min_pitch_hz >= options.max_pitch_hz) {
    throw std::invalid_argument("min-pitch (" + std::to_string(round_to_int(options.min_pitch_hz)) +
                                " Hz) must be below max-pitch (" +
                                std::to_string(round_to_int(options.max_pitch_hz)) + " Hz)");
  }
  options.only_singing = options.vocal_filter;
  if (options.a_cappella) {
    options.channel = Channel::kMix;
    options.vocal_filter = false;
    options.voicing_tolerance = 3;
  }
  return options;
}

}  // namespace jondo
