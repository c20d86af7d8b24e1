// What the note stages make.
#pragma once

#include <string>

namespace jondo {

struct Note {
  double onset = 0;                // s
  double duration = 0;             // s
  int midi = 0;                    // the label, on the recording's tuning
  float hz = 0;                    // the pitch as sung
  float confidence = 0;            // 0 to 1
  float cents = 0;                 // from the label to the pitch as sung
  float loudness_db = 0;           // re full scale
  float vibrato_rate_hz = 0;       // 0 where there is no vibrato
  float vibrato_extent_cents = 0;  // half the swing from trough to peak
  bool edited = false;             // a person made or changed it
};

struct Onset {
  double time = 0;  // s
  const char* cue = "";
};

// "A4", "C#3": ASCII, since hosts differ on anything else.
std::string note_name(int midi);

}  // namespace jondo
