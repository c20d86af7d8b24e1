#include "form/starts.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dsp/numbers.h"

namespace jondo {

std::vector<int> best_starts(const std::vector<float>& logits, const std::vector<double>& sung_s,
                             const PartLengths& lengths) {
  constexpr int kMostItems = 400;  // in a part; it bounds the time
  const int count = count_of(logits);
  std::vector<double> best(count + 1, -std::numeric_limits<double>::infinity());
  std::vector<int> from(count + 1);
  best[0] = 0;
  for (int end = 1; end <= count; ++end) {
    double seconds = 1e-3;
    for (int begin = end - 1; begin >= std::max(end - kMostItems, 0); --begin) {
      seconds += sung_s[begin];
      const double beyond = std::max(lengths.shortest_s / seconds, seconds / lengths.longest_s);
      const double score = best[begin] + logits[begin] + lengths.bias -
                           (beyond > 1 ? lengths.nats * std::log(beyond) : 0);
      if (score > best[end]) {
        best[end] = score;
        from[end] = begin;
      }
      if (seconds > 4 * lengths.longest_s) break;
    }
  }
  std::vector<int> starts;
  for (int end = count; end > 0; end = from[end]) starts.push_back(from[end]);
  std::reverse(starts.begin(), starts.end());
  return starts;
}

}  // namespace jondo
