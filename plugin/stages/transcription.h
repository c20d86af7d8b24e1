// All that an analysis finds. Every curve has one value for each frame.
#pragma once

#include <array>
#include <vector>

#include "dsp/stage_clock.h"
#include "music/curve.h"
#include "music/form.h"
#include "music/key.h"
#include "music/note.h"
#include "music/phrases.h"
#include "stages/channel_choice.h"

namespace jondo {

struct Transcription {
  Channel channel = Channel::kMix;
  Curve melody;                // Hz, before the vocal filter
  Curve pitch;                 // Hz
  std::vector<float> voicing;  // 0 to 1
  std::vector<float> level;    // RMS of the channel, 1 at full scale

  std::vector<float> envelope;     // cents
  std::vector<float> slope;        // cents in 2.9 ms, the paper's frame
  std::vector<float> volume;       // dB
  std::vector<float> dip;          // z-score
  std::vector<float> probability;  // 0 to 1
  std::vector<Onset> onsets;       // one for each note

  float tuning_hz = kConcertA4Hz;
  std::array<float, 12> pitch_classes{};  // bin 0 is A
  std::vector<Note> notes;
  std::vector<Phrase> phrases;
  Form form;  // as found with no text
  Key key;
  // What a person chose, which holds for every verse.
  Key given_key;
  bool is_tuning_given = false;

  // What the learned decoder hears besides pitch and level, row after row. Teaching needs it.
  std::vector<float> timbre;
  StageSeconds stage_seconds;
};

struct NamedCurve {
  const char* name;
  std::vector<float> Transcription::* values;
};

inline constexpr std::array<NamedCurve, 9> kCurves = {{
    {"melody", &Transcription::melody},
    {"pitch", &Transcription::pitch},
    {"voicing", &Transcription::voicing},
    {"level", &Transcription::level},
    {"envelope", &Transcription::envelope},
    {"slope", &Transcription::slope},
    {"volume", &Transcription::volume},
    {"dip", &Transcription::dip},
    {"probability", &Transcription::probability},
}};

}  // namespace jondo
