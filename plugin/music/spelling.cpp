#include "music/spelling.h"

#include <string_view>

#include "dsp/numbers.h"

namespace jondo {
namespace {

// A place on the line of fifths: F is -1, C is 0, G is 1, F sharp is 6.
constexpr int kFlattest = -8;  // F flat; double flats and sharps are written as naturals
constexpr int kSharpest = 12;  // B sharp
constexpr int kMostFlats = -6;

// The one place from `first` to `first` + 11 that sounds as this pitch.
int place_from(int first, int midi) { return first + wrapped(7 * wrapped(midi, 12) - first, 12); }

int place_of(int midi, const Key& key) {
  // With no signature, Phrygian and minor run from B flat to D sharp, and major from E flat.
  const bool major = !key.tonic || key.mode == Mode::kMajor;
  const int place = place_from(key_signature(key) - (major ? 3 : 2), midi);
  if (place < kFlattest) return place + 12;
  return place > kSharpest ? place - 12 : place;
}

// In semitones.
int alteration(int place) { return (place - kFlattest) / 7 - 1; }

}  // namespace

int key_signature(const Key& key) {
  if (!key.tonic) return 0;
  // Semitones from the tonic to that of the major scale with the same notes.
  constexpr std::array kToMajor = {-4, 0, 3};
  return place_from(kMostFlats,
                    *key.tonic + kToMajor[static_cast<int>(key.mode.value_or(Mode::kMinor))]);
}

std::string spelled_class(int pitch_class, const Key& key) {
  constexpr std::string_view kLetters = "FCGDAEB";
  constexpr std::array kSigns = {"b", "", "#"};
  const int place = place_of(pitch_class, key);
  return kLetters[wrapped(place + 1, 7)] + std::string(kSigns[alteration(place) + 1]);
}

std::string spelled(int midi, const Key& key) {
  const int natural = midi - alteration(place_of(midi, key));
  return spelled_class(midi, key) + std::to_string((natural - wrapped(natural, 12)) / 12 - 1);
}

}  // namespace jondo
