#include "lyrics/phone_costs.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace jondo {
namespace {

// The share of each phone in singing, in the order of kPhoneLetters.
constexpr std::array<float, kPhones> kShares = {
    0.2F,   0.2F,   0.16F,  0.09F,  0.13F,  0.04F,  0.007F, 0.012F, 0.012F, 0.008F, 0.011F,
    0.004F, 0.004F, 0.025F, 0.005F, 0.005F, 0.018F, 0.03F,  0.017F, 0.017F, 0.005F};

}  // namespace

PhoneCosts phone_costs(const float* log_probabilities, float prior_share, float worst) {
  static const PhoneCosts kLogShares = [] {
    PhoneCosts logs{};
    std::transform(kShares.begin(), kShares.end(), logs.begin(),
                   [](float share) { return std::log(share); });
    return logs;
  }();
  PhoneCosts costs{};
  for (int it = 0; it < kPhones; ++it) {
    costs[it] = prior_share * kLogShares[it] - log_probabilities[it];
  }
  const float least = *std::min_element(costs.begin(), costs.end());
  for (float& cost : costs) cost = std::min(cost - least, worst);
  return costs;
}

std::vector<float> costs_of_any_text(const float* log_probabilities, int strides, float prior_share,
                                     float worst, float change) {
  std::vector<float> added(strides);
  PhoneCosts totals{};  // less the least of them
  for (std::ptrdiff_t stride = 0; stride < strides; ++stride) {
    const PhoneCosts costs = phone_costs(log_probabilities + stride * kPhones, prior_share, worst);
    for (int it = 0; it < kPhones; ++it) totals[it] = std::min(totals[it], change) + costs[it];
    added[stride] = *std::min_element(totals.begin(), totals.end());
    for (float& total : totals) total -= added[stride];
  }
  return added;
}

}  // namespace jondo
