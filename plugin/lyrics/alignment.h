// Where each sound of a text is sung: the states that a text makes, and their best path.
//
// In: words; for each stride of 20 ms, the log probability of each phone, and whether a note
// starts. Out: for each stride, the word and the sound that it belongs to.
#pragma once

#include <cstddef>
#include <vector>

#include "dsp/workers.h"
#include "lyrics/text.h"
#include "music/curve.h"
#include "music/note.h"

namespace jondo {

// In nats. training/words/costs.py searches for them.
struct AlignmentCosts {
  float prior_share = 0.8F;      // how much of a phone's frequency is taken out of its score
  float worst = 6;               // the most that one stride can cost
  float other_sound = 0.64F;     // for each stride of a letter's second sound
  float other_vowel = 0.43F;     // … of a held vowel that drifts to another
  float held_consonant = 0.3F;   // … of a consonant, after its first three
  float rest_in_word = 1;        // … of a breath in a word
  float rest_in_line = 0.05F;    // … of a rest between the words of a line
  float filler = 0.18F;          // … of singing that is not in the text
  float ay = 1.3F;               // … of an "ay" that is not
  float filler_phone = 25;       // for each phone of such singing
  float filler_in_line = 15;     // for starting such singing between words
  float filler_between = 6;      // … and between lines
  float repeat = 12;             // for going back, to sing lines of the verse once more
  float later_time = 60;         // for a line's words not to lie where it is first sung
  float breath_in_line = 3;      // for a rest between words; twice that after a line's first
  float unbroken_line = 3;       // for a line that starts with no rest
  float unbroken_verse = 20;     // … and a verse
  float off_onset = 4;           // for a syllable that starts with no note
  float skipped_sound = 2;       // for each sound of a line that is left out
  float short_vowel = 0.6F;      // for each stride that a vowel lacks of 0.2 s, at first
  float short_consonant = 0.5F;  // … that a consonant lacks of 0.06 s
  float held_vowel = 0.02F;      // … of a held vowel, unless its word ends a line
};

// For each of the strides: 1 within 50 ms of a note's onset, falling to 0 at 100 ms.
std::vector<float> onset_nearness(Span strides, const std::vector<Note>& notes);

struct Hearing {
  const float* log_probabilities;  // as [stride][phone]
  const float* onsets;             // from 0 to 1, for each stride
  int strides;

  [[nodiscard]] Hearing part(Span span) const {
    return {log_probabilities + std::ptrdiff_t{span.begin} * kPhones, onsets + span.begin,
            span.size()};
  }
};

constexpr int kNoWord = -1;

struct Place {
  int word = kNoWord;  // a rest, or singing that is not in the text
  int sound = 0;
  float misfit = 0;  // nats by which the likeliest phone is likelier than this
};

struct AlignedText {
  const Word* words;
  int count;
  bool starts_at_once = false;    // the first word is pinned to the first stride
  const Span* allowed = nullptr;  // for each word, the strides that a teacher gives it
};

// Lines that do not fit are left out. Empty where the strides are too few.
std::vector<Place> align(const AlignedText& text, const Hearing& hearing,
                         const AlignmentCosts& costs, const Workers& workers);

}  // namespace jondo
