// How much better a text fits the singing than its own sounds do in another order. A wrong text
// fits no better than such decoys, however clear or noisy the recording is.
//
// In: words, and what is heard where they were placed. Out: a share of the decoys' misfit.
#pragma once

#include <optional>
#include <vector>

#include "lyrics/alignment.h"

namespace jondo {

// 1 for a perfect fit, and near 0 for chance. None for a text that has too few different sounds.
std::optional<float> lead_over_decoys(const std::vector<Word>& words, const Hearing& hearing,
                                      const AlignmentCosts& costs, int decoys);

}  // namespace jondo
