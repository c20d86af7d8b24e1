// Smoothing of a series of frames.
//
// In: one value for each frame, in any unit.
// Out: as many values, in that unit; a slope is in that unit for each frame.
#pragma once

#include <vector>

namespace jondo {

// The mean over `radius` frames on each side, or over as many as there are.
std::vector<float> moving_mean(const std::vector<float>& values, int radius);

// Through a Gaussian of unit area, with `sigma` in frames. The series is mirrored at its ends.
std::vector<float> gaussian_smooth(const std::vector<float>& values, float sigma);

// The derivative of that, for each frame.
std::vector<float> gaussian_slope(const std::vector<float>& values, float sigma);

}  // namespace jondo
