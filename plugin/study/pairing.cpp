#include "study/pairing.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr int kOrnament = 2;     // notes: how far from the path a note may find its partner
constexpr int kReach = 32;       // notes: how far from the path the rhythm is followed
constexpr double kInStep = 0.6;  // two times that are so alike are the same rhythm
// A pair weighs the likeness of its lengths, from 0 to 1, and these.
constexpr double kPairWeight = 0.5;
constexpr double kPathWeight = 0.25;
constexpr double kRunWeight = 0.3;     // more than the path's, so a note stays with its neighbours
constexpr double kChangedShare = 0.3;  // of the weight, for a pair of two pitches
constexpr double kUnlike =
    0.25;  // lengths that are less alike, as a scrap and a held note, weigh less
constexpr double kLeastGain = 0.1;  // of weight, for pairs to be made anew
constexpr double kLeastAnchorStepS = 0.005;

// For each note of A, the notes of B that it may be paired with, and whether the path goes there.
using Candidates = std::vector<std::map<int, bool>>;

// Whether a note has a neighbour after it, or before it for a `way` of -1, with no long rest.
bool runs_on(const SungMelody& melody, int note, int way) {
  const int first = std::min(note, note + way);
  return first >= 0 && first + 1 < count_of(melody) && rest_after(melody, first) < kLongRestS;
}

// `a` has no more notes than `b`.
class Pairer {
 public:
  Pairer(const SungMelody& a, const SungMelody& b, const Workers& workers)
      : a_(a), b_(b), path_(find_path(a, b, workers)) {
    // Each pair counts once, or a long note that the path has misplaced would set the pace.
    path_.steps.erase(std::unique(path_.steps.begin(), path_.steps.end()), path_.steps.end());
    pace_ = pace_of_notes(a, b, path_.steps);
  }

  [[nodiscard]] Pairing pairing() const {
    std::vector<NotePair> pairs = heaviest_chain(candidates());
    for (const int way : {1, -1}) {
      straighten(pairs, way);
      std::reverse(pairs.begin(), pairs.end());
    }
    return {usual_interval(a_, b_, pairs, path_.shift), std::move(pairs)};
  }

 private:
  [[nodiscard]] bool is_same(int i, int j) const {
    return std::abs(interval(a_, b_, {i, j}) - path_.shift) < kSameNote;
  }

  // The shorter of a time in A and one in B over the longer, at the same pace.
  [[nodiscard]] double likeness(double own_s, double their_s) const {
    const double paced_s = own_s * pace_;
    return paced_s == their_s ? 1 : std::min(paced_s, their_s) / std::max(paced_s, their_s);
  }

  // Whether the notes after two, or before them for a `way` of -1, come alike and last alike.
  [[nodiscard]] bool goes_on_in_step(int i, int j, int way) const {
    const int next = i + way;
    const int b_next = j + way;
    if (std::min(next, b_next) < 0 || next == count_of(a_) || b_next == count_of(b_)) return false;
    return likeness(a_[next].duration, b_[b_next].duration) > kInStep &&
           likeness(std::abs(a_[next].onset - a_[i].onset),
                    std::abs(b_[b_next].onset - b_[j].onset)) > kInStep;
  }

  // The path goes by pitch, so it bends around a wrong note, or stops short of it. The rhythm
  // shows where that note belongs.
  [[nodiscard]] Candidates candidates() const {
    Candidates found(a_.size());
    for (const auto& [i, j] : path_.steps) found[i][j] = true;
    for (const int way : {1, -1}) {
      for (auto [i, j] : path_.steps) {
        for (int gone = 0; gone < kReach && goes_on_in_step(i, j, way);
             ++gone, i += way, j += way) {
          found[i + way].emplace(j + way, false);
        }
      }
    }
    for (const auto& [i, j] : path_.steps) {
      for (const int way : {1, -1}) {
        for (int at = j; std::abs(at - j) < kOrnament && runs_on(b_, at, way); at += way) {
          if (is_same(i, at + way)) found[i].emplace(at + way, false);
        }
      }
    }
    return found;
  }

  // Where one side lacks a line, the path may stop off at a note of it that happens to fit.
  [[nodiscard]] bool is_in_run(int i, int j) const {
    const auto is_step = [&](int way) {
      return std::binary_search(path_.steps.begin(), path_.steps.end(), NotePair{i + way, j + way});
    };
    return is_step(-1) || is_step(1);
  }

  [[nodiscard]] double weight(int i, int j, double from_path = 0) const {
    const double alike = likeness(a_[i].duration, b_[j].duration);
    const double share = (is_same(i, j) ? 1 : kChangedShare) * std::min(alike / kUnlike, 1.0);
    return (kPairWeight + alike + from_path) * share;
  }

  // Among equal notes the path slides as it likes. So where the pairs fall out of step and the
  // rhythm does not, the notes are paired in step, if that weighs more without the path's say.
  // `pairs` run backwards for a `way` of -1.
  void straighten(std::vector<NotePair>& pairs, int way) const {
    for (int from = 0; from < count_of(pairs); ++from) {
      auto [i, j] = pairs[from];
      std::vector<NotePair> straight;
      double gain = 0;
      int to = from + 1;  // the first pair that can still follow `straight`
      int best_to = to;
      int best_count = 0;
      double best_gain = kLeastGain;
      while (goes_on_in_step(i, j, way)) {
        i += way;
        j += way;
        if (to < count_of(pairs) && pairs[to] == NotePair{i, j}) break;
        straight.push_back({i, j});
        gain += weight(i, j);
        for (; to < count_of(pairs) &&
               std::min(way * (pairs[to][0] - i), way * (pairs[to][1] - j)) <= 0;
             ++to) {
          gain -= weight(pairs[to][0], pairs[to][1]);
        }
        if (gain <= best_gain) continue;
        best_gain = gain;
        best_to = to;
        best_count = count_of(straight);
      }
      const auto at = pairs.erase(pairs.begin() + from + 1, pairs.begin() + best_to);
      pairs.insert(at, straight.begin(), straight.begin() + best_count);
    }
  }

  [[nodiscard]] std::vector<NotePair> heaviest_chain(const Candidates& candidates) const {
    struct Link {
      NotePair pair;
      int before;
    };
    struct Chain {
      double weight = 0;
      int last = -1;
    };
    std::vector<Link> links;
    std::vector<Chain> best(b_.size() + 1);  // of those that use no note of B from each one on
    for (int i = 0; i < count_of(a_); ++i) {
      for (auto it = candidates[i].rbegin(); it != candidates[i].rend(); ++it) {
        const auto [j, on_path] = *it;
        const double from_path = (on_path ? kPathWeight : 0) + (is_in_run(i, j) ? kRunWeight : 0);
        const Chain chain{best[j].weight + weight(i, j, from_path), count_of(links)};
        links.push_back({{i, j}, best[j].last});
        for (int at = j + 1; at < count_of(best) && best[at].weight < chain.weight; ++at) {
          best[at] = chain;
        }
      }
    }
    std::vector<NotePair> pairs;
    for (int at = best.back().last; at >= 0; at = links[at].before) pairs.push_back(links[at].pair);
    std::reverse(pairs.begin(), pairs.end());
    return pairs;
  }

  const SungMelody& a_;
  const SungMelody& b_;
  NotePath path_;
  double pace_;
};

}  // namespace

Pairing pair_notes(const SungMelody& a, const SungMelody& b, const Workers& workers) {
  if (a.size() <= b.size()) return Pairer(a, b, workers).pairing();
  Pairing back = Pairer(b, a, workers).pairing();
  for (NotePair& pair : back.pairs) std::swap(pair[0], pair[1]);
  return {-back.shift, std::move(back.pairs)};
}

std::vector<std::array<double, 2>> anchors_of(const SungMelody& a, const SungMelody& b,
                                              const std::vector<NotePair>& pairs) {
  std::vector<std::array<double, 2>> anchors;
  const auto add = [&](double own, double theirs) {
    if (anchors.empty() ||
        std::min(own - anchors.back()[0], theirs - anchors.back()[1]) > kLeastAnchorStepS) {
      anchors.push_back({own, theirs});
    }
  };
  for (const auto& [i, j] : pairs) {
    add(a[i].onset, b[j].onset);
    add(a[i].end, b[j].end);
  }
  return anchors;
}

}  // namespace jondo
