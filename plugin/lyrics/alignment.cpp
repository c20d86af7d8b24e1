#include "lyrics/alignment.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <tuple>
#include <utility>

#include "dsp/numbers.h"
#include "lyrics/hmm.h"
#include "lyrics/mel_bands.h"
#include "lyrics/phone_costs.h"
#include "lyrics/repeats.h"

namespace jondo {
namespace {

constexpr int kVowelStrides = 10;  // a vowel that is shorter costs more
constexpr int kConsonantStrides = 3;
constexpr int kMostSkippedLines = 8;  // in one step
constexpr int kMostRepeatedLines = 4;

// A stride's costs: these, and then one for each way in which the text has a phone sung.
enum Cost : std::uint8_t { kFree, kOffOnset, kResting, kFiller, kFixedCosts };

enum class Manner : std::uint8_t { kPlain, kHeld, kBracketed };
using Voicing = std::tuple<Phone, Phone, Manner>;

class TextModel {
 public:
  TextModel(const AlignedText& text, const AlignmentCosts& costs) : costs_(costs) {
    if (!text.starts_at_once) add_gap_between_lines(0);
    for (int index = 0; index < text.count; ++index) {
      const Word* word = text.words + index;
      const bool last = index + 1 == text.count;
      const bool ends_line = last || word[1].line != word->line;
      add_word(*word, index, text.allowed == nullptr ? Span{} : text.allowed[index], ends_line);
      if (!ends_line) {
        add_gap_in_line(index == 0 || word[-1].line != word->line);
        continue;
      }
      add_ways_back();
      if (last) {
        add_gap_between_lines(0);
      } else if (word[1].verse == word->verse) {
        add_gap_between_lines(costs.unbroken_line);
      } else {
        verse_gap_ = count_of(gaps_);
        add_gap_between_lines(costs.unbroken_verse);
      }
    }
    for (const auto& [rest, before] : gaps_) {
      states_[rest].end_cost = states_[rest + 1].end_cost = skipped_ - before;
    }
    for (const Arc& arc : exits_) states_[arc.from].end_cost = 0;
  }

  [[nodiscard]] const std::vector<State>& states() const { return states_; }
  [[nodiscard]] const Place& place(int state) const { return places_[state]; }

  void write_costs(const float* log_probabilities, float onset, float any_text,
                   std::vector<float>& row) const {
    const PhoneCosts cost = phone_costs(log_probabilities, costs_.prior_share, costs_.worst);
    const float vowel = *std::min_element(&cost[phone('a')], &cost[phone('u') + 1]);
    const float ay = std::min(cost[phone('a')], cost[phone('i')]) + costs_.ay;

    row.assign(kFixedCosts + voicings_.size(), 0);
    row[kOffOnset] = costs_.off_onset * (1 - onset);
    row[kResting] = cost[kRest];
    row[kFiller] = std::min({cost[kRest], ay, any_text + costs_.filler});
    for (const auto& [voicing, index] : voicings_) {
      const auto [usual, other, manner] = voicing;
      float own = std::min(cost[usual], cost[other] + costs_.other_sound);
      if (is_vowel(usual)) own = std::min(own, vowel + costs_.other_vowel);
      if (manner == Manner::kHeld) own = std::min(own, cost[kRest] + costs_.rest_in_word);
      row[index] = manner == Manner::kBracketed ? std::min(own, row[kFiller]) : own;
    }
  }

 private:
  // It follows each of the exits so far, and is then the only one.
  State& add_state(int emission, Place place, float stay_cost, Span allowed = {}) {
    State state{emission, kFree, stay_cost, kNever, kNever, allowed, {}};
    for (const Arc& arc : exits_) {
      if (arc.from >= 0) state.arcs.push_back(arc);
      if (arc.from < 0) state.start_cost = arc.cost;
    }
    exits_ = {{count_of(states_), 0}};
    places_.push_back(place);
    return states_.emplace_back(std::move(state));
  }

  // A rest and then a filler, of which either or both may be passed over.
  void add_gap(float stay_cost, float filler_cost, float unbroken_cost) {
    std::vector<Arc> before = exits_;
    add_state(kResting, {}, stay_cost);
    const Arc rest = exits_[0];
    exits_[0].cost += filler_cost;
    // With no breath before it, it is more likely the last vowel's melisma.
    for (const Arc& arc : before)
      exits_.push_back({arc.from, arc.cost + (arc.from < 0 ? 1.0F : 4.0F) * filler_cost});
    add_state(kFiller, {}, stay_cost);
    for (Arc& arc : before) arc.cost += unbroken_cost;
    exits_.push_back(rest);
    exits_.insert(exits_.end(), before.begin(), before.end());
  }

  void add_gap_in_line(bool after_first_word) {
    const int rest = count_of(states_);
    add_gap(costs_.rest_in_line, costs_.filler_in_line, 0);
    const float breath = costs_.breath_in_line * (after_first_word ? 2.0F : 1.0F);
    for (Arc& arc : states_[rest].arcs) arc.cost += breath;
  }

  // It can also be reached from earlier gaps, by leaving out the lines between.
  void add_gap_between_lines(float unbroken_cost) {
    const int rest = count_of(states_);
    add_gap(0, costs_.filler_between, unbroken_cost);
    for (int back = 1; back <= std::min(count_of(gaps_), kMostSkippedLines); ++back) {
      const auto [from, before] = gaps_[gaps_.size() - back];
      states_[rest].arcs.push_back({from, skipped_ - before});
      states_[rest].arcs.push_back({from + 1, skipped_ - before});
    }
    gaps_.emplace_back(rest, skipped_);
  }

  // From the end of a line to the gaps before it in its verse, for repeats that are not written.
  void add_ways_back() {
    for (int back = 1; back <= std::min(count_of(gaps_) - verse_gap_, kMostRepeatedLines); ++back) {
      std::vector<Arc>& arcs = states_[gaps_[gaps_.size() - back].first].arcs;
      for (const Arc& arc : exits_) arcs.push_back({arc.from, arc.cost + costs_.repeat});
    }
  }

  int emission_of(const Sound& sound, Manner manner) {
    const int next = kFixedCosts + count_of(voicings_);
    return voicings_.try_emplace({sound.usual, sound.other, manner}, next).first->second;
  }

  void add_sound(const Sound& sound, Place place, Span allowed, bool closes) {
    const bool nucleus = is_vowel(sound.usual) && !sound.glide;
    const int plain = emission_of(sound, Manner::kPlain);
    if (sound.bracketed) {  // it may not be sung at all, so one stride of anything will do
      add_state(emission_of(sound, Manner::kBracketed), place, kNever, allowed);
    } else {
      add_state(plain, place, kNever, allowed).entry = nucleus ? kOffOnset : kFree;
    }
    // A chain of states gives it its length. Each may jump to the last, which alone can be held.
    const int strides = nucleus ? kVowelStrides : kConsonantStrides;
    const auto cost_of = [&](int length) {
      const auto lacking = static_cast<float>(sound.bracketed ? 0 : strides - length);
      return lacking * (nucleus ? costs_.short_vowel * lacking / 8 : costs_.short_consonant);
    };
    const int first = exits_[0].from;
    for (int length = 2; length < strides; ++length) add_state(plain, place, kNever, allowed);
    for (int length = 2; length < strides; ++length) {
      exits_.push_back({first + length - 2, cost_of(length)});
    }
    if (is_vowel(sound.usual)) {
      add_state(emission_of(sound, Manner::kHeld), place, nucleus && closes ? 0 : costs_.held_vowel,
                allowed);
    } else {
      add_state(plain, place, costs_.held_consonant, allowed);
    }
    if (sound.bracketed || !nucleus) exits_.push_back({first, cost_of(1)});
  }

  void add_word(const Word& word, int index, Span allowed, bool ends_line) {
    // Dots stand for what the typist could not make out.
    if (word.sounds.empty()) add_state(kFiller, {index}, 0, allowed);
    float skipped = 0;
    for (int at = 0; at < count_of(word.sounds); ++at) {
      const Sound& sound = word.sounds[at];
      const bool optional =
          sound.silent && word.sounds.size() > 1 && (at == 0 || !word.sounds[at - 1].silent);
      const std::vector<Arc> before = optional ? exits_ : std::vector<Arc>();
      add_sound(sound, {index, at}, allowed, ends_line);
      exits_.insert(exits_.end(), before.begin(), before.end());
      if (!sound.bracketed) skipped += costs_.skipped_sound;
    }
    skipped_ += skipped;
  }

  const AlignmentCosts& costs_;
  std::vector<State> states_;
  std::vector<Place> places_;
  std::vector<Arc> exits_ = {{-1, 0}};  // -1 is the start
  std::map<Voicing, int> voicings_;
  float skipped_ = 0;                        // the cost of leaving out all the words so far
  std::vector<std::pair<int, float>> gaps_;  // the rests between lines, with `skipped_` there
  int verse_gap_ = 0;                        // the gap before this verse
};

}  // namespace

std::vector<float> onset_nearness(Span strides, const std::vector<Note>& notes) {
  constexpr int kReach = 5;  // strides
  std::vector<float> nearness(strides.size());
  for (const Note& note : notes) {
    const int at = round_to_int(note.onset / kStrideS) - strides.begin;
    for (int nearby = std::max(at - kReach, 0); nearby < std::min(at + kReach, strides.size());
         ++nearby) {
      const float share = 1 - static_cast<float>(std::abs(nearby - at)) / kReach;
      nearness[nearby] = std::max(nearness[nearby], std::min(2 * share, 1.0F));
    }
  }
  return nearness;
}

std::vector<Place> align(const AlignedText& text, const Hearing& hearing,
                         const AlignmentCosts& costs, const Workers& workers) {
  const TextModel model(text, costs);
  const std::vector<float> any_text =
      costs_of_any_text(hearing.log_probabilities, hearing.strides, costs.prior_share, costs.worst,
                        costs.filler_phone);
  std::vector<float> row;
  const auto costs_at = [&](int stride) {
    model.write_costs(hearing.log_probabilities + std::ptrdiff_t{stride} * kPhones,
                      hearing.onsets[stride], any_text[stride], row);
    return row.data();
  };
  const std::vector<int> path = best_states(model.states(), hearing.strides, costs_at, workers);
  std::vector<Place> places(path.size());
  std::vector<SungLine> sung;
  bool went_back = false;
  for (int stride = 0; stride < count_of(path); ++stride) {
    const float* cost = costs_at(stride);
    const float misfit = places[stride].misfit = cost[model.states()[path[stride]].emission];
    went_back = went_back || (stride > 0 && path[stride] < path[stride - 1]);
    const int word = model.place(path[stride]).word;
    if (word == kNoWord) continue;
    const int line = text.words[word].line;
    if (std::exchange(went_back, false) || sung.empty() || sung.back().line != line) {
      sung.push_back({line, {stride, stride}});
    }
    sung.back().strides.end = stride + 1;
    sung.back().gain += cost[kFiller] - misfit;
  }
  for (const SungLine& line : without_repeats(sung, costs.later_time)) {
    for (int stride = line.strides.begin; stride < line.strides.end; ++stride) {
      const Place& place = model.place(path[stride]);
      places[stride] = {place.word, place.sound, places[stride].misfit};
    }
  }
  return places;
}

}  // namespace jondo
