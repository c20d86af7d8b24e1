// The picture behind the notes. A window short enough to follow vibrato smears a low voice over
// several semitones, so only the spectrum's peaks are drawn.
#pragma once

#include <vector>

namespace jondo {

struct RidgeGrid {
  int sample_rate;  // Hz
  int window_size;  // samples
  float low_hz;
  float high_hz;
  int rows;  // even in pitch, the highest first
};

// In: windows of sound, end to end. Out: power as [window][row].
std::vector<float> ridges(const std::vector<float>& windows, const RidgeGrid& grid);

}  // namespace jondo
