// What each phone costs at a stride, and what singing costs whose words are not known.
//
// In: the network's log probabilities. Out: nats, over those of the likeliest phone.
#pragma once

#include <array>
#include <vector>

#include "lyrics/phones.h"

namespace jondo {

using PhoneCosts = std::array<float, kPhones>;

// `prior_share` of each phone's frequency is taken out of its score. None costs more than `worst`.
PhoneCosts phone_costs(const float* log_probabilities, float prior_share, float worst);

// For each stride, what it adds to the best run of any phones, where a change of phone costs
// `change`. The right text costs about as much, however clear or noisy the recording.
std::vector<float> costs_of_any_text(const float* log_probabilities, int strides, float prior_share,
                                     float worst, float change);

}  // namespace jondo
