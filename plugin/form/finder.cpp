#include "form/finder.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr double kAloneS = 1.5;     // a rest on both sides of singing that stands alone
constexpr double kShortestS = 1.2;  // of singing; no line that stands alone is shorter
constexpr double kLongestAyS = 7;   // to lose a line is worse than to keep an "ay"

double end_of(const Note& note) { return note.onset + note.duration; }
double to_microsecond(double seconds) { return std::round(seconds * 1e6) / 1e6; }

double sung_s(const std::vector<Note>& notes, Span span) {
  const auto add = [](double sum, const Note& note) { return sum + note.duration; };
  return std::accumulate(notes.begin() + span.begin, notes.begin() + span.end, 0.0, add);
}

// The network learned from soleás, whose verses hold longer rests than those of most palos.
float interlude_nats(double rest_s) { return static_cast<float>(std::clamp(rest_s - 9, 0.0, 4.0)); }

// Given notes may overlap, or have no length.
void add_part(TextLayer& layer, double start, double end) {
  start = to_microsecond(start);
  if (!layer.empty() && start <= layer.back().start) return;
  if (!layer.empty()) layer.back().end = std::min(layer.back().end, start);
  layer.push_back({start, to_microsecond(std::max(end, start + 1e-6)), ""});
}

}  // namespace

FormFinder::FormFinder(const Curve& pitch, const std::vector<Note>& notes,
                       const FormNetworks& networks, FormSettings settings)
    : networks_(networks),
      settings_(settings),
      notes_(notes),
      heard_(outputs_for(networks.of_notes, note_inputs(pitch, notes), kNoteInputs)) {}

// An "ay" opens something, so more must be sung after it, up to `end`, than any "ay" has.
bool FormFinder::is_ay(Span notes, int end) const {
  if (sung_s(notes_, notes) > kLongestAyS) return false;
  double after_s = 0;  // summed only as far as needed, since `end` may be an hour away
  for (int at = notes.end; at < end && after_s <= kLongestAyS; ++at) after_s += notes_[at].duration;
  if (after_s <= kLongestAyS) return false;
  float sum = 0;
  for (std::ptrdiff_t at = notes.begin; at < notes.end; ++at) {
    sum += heard_[at * FormNetworks::kNoteOutputs + FormNetworks::kWordless];
  }
  return sum > settings_.wordless_logit * static_cast<float>(notes.size());
}

// The indices of those notes that are neither a shout nor an "ay" by itself; all, if none is left.
std::vector<int> FormFinder::without_asides(Span notes) const {
  std::vector<int> kept;
  for (int begin = notes.begin, end = begin + 1; begin < notes.end; begin = end++) {
    while (end < notes.end && notes_[end].onset - end_of(notes_[end - 1]) < kAloneS) ++end;
    if (is_ay({begin, end}, notes.end) || sung_s(notes_, {begin, end}) < kShortestS) continue;
    for (int at = begin; at < end; ++at) kept.push_back(at);
  }
  if (kept.empty()) {
    kept.resize(notes.size());
    std::iota(kept.begin(), kept.end(), notes.begin);
  }
  return kept;
}

TextLayer FormFinder::verses() const {
  std::vector<Note> notes;
  for (const int at : without_asides({0, count_of(notes_)})) notes.push_back(notes_[at]);
  const std::vector<Span> breaths = breaths_of(notes);
  std::vector<double> lengths(breaths.size());
  std::transform(breaths.begin(), breaths.end(), lengths.begin(),
                 [&](Span breath) { return sung_s(notes, breath); });
  std::vector<float> logits =
      outputs_for(networks_.of_breaths, breath_inputs(notes, breaths), kBreathInputs);
  for (int index = 1; index < count_of(breaths); ++index) {
    const int first = breaths[index].begin;
    logits[index] += interlude_nats(notes[first].onset - end_of(notes[first - 1]));
  }
  const std::vector<int> starts = best_starts(logits, lengths, settings_.verse);
  TextLayer verses;
  for (int index = 0; index < count_of(starts); ++index) {
    const int next = index + 1 < count_of(starts) ? starts[index + 1] : count_of(breaths);
    add_part(verses, notes[breaths[starts[index]].begin].onset,
             end_of(notes[breaths[next - 1].end - 1]));
  }
  return verses;
}

TextLayer FormFinder::lines(const TextLayer& verses) const {
  const auto first_from = [&](double time) {
    const auto is_before = [&](const Note& note) {
      return note.onset + std::min(note.duration / 2, 0.05) < time;
    };
    return static_cast<int>(std::partition_point(notes_.begin(), notes_.end(), is_before) -
                            notes_.begin());
  };
  TextLayer lines;
  for (const TimedText& verse : verses) {
    Span own{first_from(verse.start), first_from(verse.end + 1e-6)};
    const std::vector<Span> breaths =
        breaths_of({notes_.begin() + own.begin, notes_.begin() + std::max(own.begin, own.end)});
    if (breaths.empty()) continue;
    const int first = own.begin;
    for (const Span& in_verse : breaths) {
      const Span breath{first + in_verse.begin, first + in_verse.end};
      if (!is_ay(breath, own.end) || !is_ay({first, breath.end}, own.end)) break;
      own.begin = breath.end;
    }
    const std::vector<int> kept = without_asides(own);
    std::vector<float> logits;
    std::vector<double> lengths;
    for (const std::ptrdiff_t at : kept) {
      logits.push_back(heard_[at * FormNetworks::kNoteOutputs + FormNetworks::kStartsLine]);
      lengths.push_back(notes_[at].duration);
    }
    const std::vector<int> starts = best_starts(logits, lengths, settings_.line);
    for (int index = 0; index < count_of(starts); ++index) {
      const int next = index + 1 < count_of(starts) ? starts[index + 1] : count_of(kept);
      add_part(lines, std::max(notes_[kept[starts[index]]].onset, verse.start),
               std::min(end_of(notes_[kept[next - 1]]), verse.end));
    }
  }
  return lines;
}

}  // namespace jondo
