#include "music/key_evidence.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "music/curve.h"

namespace jondo {
namespace {

constexpr double kShortestS = 0.02;  // given notes may have no length
constexpr double kLongestS = 3;      // holding a note, or resting, for longer says no more
constexpr double kVerseRestS = 5;
constexpr double kWholePhraseS = 1.5;  // anything shorter may be a shout or the guitar
constexpr double kHalfTrustNotes = 5;

double length(const Note& note) { return std::clamp(note.duration, kShortestS, kLongestS); }
int pitch_class(const Note& note) { return wrapped(note.midi, 12); }
double total(const ByPitchClass& cue) { return std::accumulate(cue.begin(), cue.end(), 0.0); }

double rest_after(const std::vector<Note>& notes, int index) {
  if (index + 1 == count_of(notes)) return kVerseRestS;
  return notes[index + 1].onset - notes[index].onset - notes[index].duration;
}

// Shares `weight` among the notes up to `last`, fading backwards over `memory_s` of singing.
void add_ending(const std::vector<Note>& notes, int last, double memory_s, double weight,
                ByPitchClass& cue) {
  double left = 1;
  for (int index = last; index >= 0 && left > 1e-3; --index) {
    const double share = left * (1 - std::exp(-length(notes[index]) / memory_s));
    cue[pitch_class(notes[index])] += weight * share;
    left -= share;
  }
}

void add_endings(const std::vector<Note>& notes, KeyEvidence& cues) {
  // Memories are counted in notes of the usual length, so that the pace does not matter.
  const double usual_s = total(cues[kScale]) / count_of(notes);
  double phrase_s = 0;
  double verse_s = 0;
  for (int index = 0; index < count_of(notes); ++index) {
    phrase_s += length(notes[index]);
    verse_s += length(notes[index]);
    const double rest_s = rest_after(notes, index);
    if (rest_s < kBreathS) continue;
    const double weight = std::min(rest_s, kLongestS) * std::min(phrase_s / kWholePhraseS, 1.0);
    add_ending(notes, index, usual_s, weight, cues[kCadences]);
    phrase_s = 0;
    if (rest_s < kVerseRestS) continue;
    add_ending(notes, index, 8 * usual_s, verse_s, cues[kCloses]);
    add_ending(notes, index, usual_s, verse_s, cues[kFinal]);
    verse_s = 0;
  }
}

// A pitch that is struck again without a breath is still held.
void add_held(const std::vector<Note>& notes, ByPitchClass& cue) {
  double held_s = 0;
  for (int index = 0; index < count_of(notes); ++index) {
    held_s += length(notes[index]);
    if (rest_after(notes, index) < kBreathS && notes[index + 1].midi == notes[index].midi) continue;
    cue[pitch_class(notes[index])] += std::pow(std::min(held_s, kLongestS), 2);
    held_s = 0;
  }
}

// The lowest fifth of the sung time, less the very lowest, which is scoops and stray notes.
void add_floor(const std::vector<Note>& notes, double sung_s, ByPitchClass& cue) {
  std::map<int, double> shares;
  for (const Note& note : notes) shares[note.midi] += length(note) / sung_s;
  const auto counted = [](double share) { return std::clamp(share, 0.03, 0.2); };
  double below = 0;
  for (const auto& [midi, share] : shares) {
    cue[wrapped(midi, 12)] += counted(below + share) - counted(below);
    below += share;
  }
}

void add_moves(const std::vector<Note>& notes, KeyEvidence& cues) {
  for (int index = 1; index < count_of(notes); ++index) {
    if (rest_after(notes, index - 1) >= kLongestS) continue;
    const Note& from = notes[index - 1];
    const Note& to = notes[index];
    if (from.midi - to.midi == 1) cues[kSemitoneFalls][pitch_class(to)] += length(to);
    if (from.midi - to.midi == 2) cues[kToneFalls][pitch_class(to)] += length(to);
    if (std::abs(from.midi - to.midi) < 3) continue;
    for (const Note* end : {&from, &to}) cues[kLeaps][pitch_class(*end)] += length(*end) / 2;
  }
}

void to_shares(ByPitchClass& cue) {
  const double sum = total(cue);
  for (double& value : cue) value = sum > 0 ? value / sum : 0;
}

// From 0 to 1, and a half at `half`: the first few of a kind tell the most.
void saturate(ByPitchClass& cue, double half) {
  for (double& value : cue) value /= value + half;
}

}  // namespace

KeyEvidence key_evidence(const std::vector<Note>& notes,
                         const std::array<float, 12>& pitch_classes) {
  KeyEvidence cues{};
  if (notes.empty()) return cues;
  for (const Note& note : notes) cues[kScale][pitch_class(note)] += length(note);
  const double sung_s = total(cues[kScale]);
  add_held(notes, cues[kHeld]);
  add_endings(notes, cues);
  add_floor(notes, sung_s, cues[kFloor]);
  add_moves(notes, cues);
  for (int from_a = 0; from_a < 12; ++from_a) {
    const float share = pitch_classes[from_a];
    cues[kGuitar][wrapped(kMidiA4 + from_a, 12)] = std::isfinite(share) && share > 0 ? share : 0;
  }

  for (const KeyCue cue : {kHeld, kCadences, kCloses, kFinal, kFloor, kGuitar}) {
    to_shares(cues[cue]);
  }
  for (const KeyCue cue : {kScale, kSemitoneFalls, kToneFalls, kLeaps}) {
    saturate(cues[cue], 0.05 * sung_s);
  }
  for (double& share : cues[kGuitar]) share = 2 * std::sqrt(share);  // as wide as the others

  const double trust = count_of(notes) / (count_of(notes) + kHalfTrustNotes);
  for (ByPitchClass& cue : cues) {
    const double mean = total(cue) / 12;
    for (double& value : cue) value = trust * (value - mean);
  }
  return cues;
}

}  // namespace jondo
