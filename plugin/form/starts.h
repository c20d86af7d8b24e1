// Cuts a row of items into parts of likely lengths: phrases into verses, or notes into lines.
//
// In: for each item, the logit that a part starts there, and its seconds of singing.
// Out: the indices at which parts start. The first is 0.
#pragma once

#include <vector>

namespace jondo {

// A part costs nothing from `shortest_s` to `longest_s` of singing, so no one palo's length is
// built in. Outside, it costs `nats` for each factor of e.
struct PartLengths {
  double shortest_s;
  double longest_s;
  double nats;
  double bias;  // nats, added to each logit
};

std::vector<int> best_starts(const std::vector<float>& logits, const std::vector<double>& sung_s,
                             const PartLengths& lengths);

}  // namespace jondo
