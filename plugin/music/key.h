// The tonic and the mode of a melody, from where it comes to rest and from what sounds with it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "music/note.h"

namespace jondo {

// Phrygian is the flamenco mode, whether its third is raised or not.
enum class Mode : std::uint8_t { kPhrygian, kMajor, kMinor };

inline constexpr std::array<std::string_view, 3> kModeNames = {"phrygian", "major", "minor"};

// Each is empty where it is unsure.
struct Key {
  std::optional<int> tonic;  // a pitch class; 0 is C
  std::optional<Mode> mode;
};

// `notes` are in order of time; only their onsets, durations and labels count. `pitch_classes` are
// the recording's, from A, and all equal or all 0 where there is no sound. What `given` holds is
// kept, and the rest is found to suit it.
Key find_key(const std::vector<Note>& notes, const std::array<float, 12>& pitch_classes,
             const Key& given);

}  // namespace jondo
