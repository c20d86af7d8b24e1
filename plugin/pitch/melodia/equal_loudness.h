// Equal loudness: weights that favour the frequencies to which the ear is most sensitive.
#pragma once

#include <vector>

namespace jondo {

// What the power in each bin of a spectrum is multiplied by.
std::vector<float> equal_loudness_weights(int bins, float bin_hz);

}  // namespace jondo
