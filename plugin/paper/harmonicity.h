// An absolute test for a pitch. MELODIA's voicing is relative, and so finds a melody in noise.
//
// In: one frame's power spectrum and a pitch in Hz.
// Out: dB, and whether a contour has enough of them.
#pragma once

#include <vector>

#include "music/curve.h"

namespace jondo {

// How far the lowest harmonics of `hz` stand over the spectrum just beside them. The colour of a
// noise does not change it.
float harmonicity_db(const float* power, int bins, float bin_hz, float hz);

// Whether a contour's mean is more than noise would reach in so many frames.
bool is_harmonic(float mean_db, int frames);

// The curve without the contours that fail that test. `harmonicity` is in dB, for each frame.
Curve keep_harmonic_contours(Curve hz, const std::vector<float>& harmonicity);

// From 0 to 1: how likely a frame is to hold a pitch.
float pitch_clarity(float harmonicity_db);

}  // namespace jondo
