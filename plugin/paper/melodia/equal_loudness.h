// Equal loudness: weights that favour the frequencies to which the ear is most sensitive.
//
// In: the number of bins, and their width in Hz.
// Out: a factor on the power in each bin.
#pragma once

#include <vector>

namespace jondo {

// What the power in each bin of a spectrum is multiplied by.
std::vector<float> equal_loudness_weights(int bins, float bin_hz);

}  // namespace jondo
