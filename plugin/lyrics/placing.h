// Puts a text under the singing: when each verse, line, word and syllable is sung.
//
// In: the words, the mel bands, the pitch curve and the notes. Out: a Form, and what does not fit.
#pragma once

#include <limits>
#include <map>
#include <vector>

#include "dsp/workers.h"
#include "lyrics/alignment.h"
#include "lyrics/mel_bands.h"
#include "lyrics/misfits.h"
#include "lyrics/text.h"
#include "music/curve.h"
#include "music/form.h"
#include "music/note.h"

namespace jondo {

struct Lyrics {
  std::vector<Word> words;
  std::map<int, double> pins;  // by a word's index, the second at which a person has it start
  double start = 0;            // s; all the words lie from here to `end`
  double end = std::numeric_limits<double>::infinity();
};

struct PlacedLyrics {
  Form form;  // every word is there, in order, and lasts for some time
  std::vector<Misfit> misfits;
};

PlacedLyrics place_lyrics(const Lyrics& lyrics, const std::vector<MelRow>& bands,
                          const Curve& pitch, const std::vector<Note>& notes,
                          const Workers& workers);

// The same from the phones' log probabilities, which start at the stride of `lyrics.start`.
PlacedLyrics place_heard(const Lyrics& lyrics, std::vector<float> log_probabilities,
                         const Curve& pitch, const std::vector<Note>& notes,
                         const AlignmentCosts& costs, const Workers& workers);

}  // namespace jondo
