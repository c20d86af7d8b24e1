#include "lyrics/misfits.h"

#include <algorithm>

#include "dsp/numbers.h"
#include "lyrics/decoys.h"
#include "lyrics/mel_bands.h"

namespace jondo {
namespace {

// Leads over decoys. One line says little, so it is named by itself only where it falls far behind
// its neighbours. A passage that is wrong stands out, and then all its poorer lines are named.
constexpr float kMostUnderMedian = 0.35F;
constexpr float kLeastPassageLead = 0.1F;
constexpr float kLeastLeadInDoubt = 0.35F;
constexpr int kLineDecoys = 4;
constexpr int kPassageDecoys = 2;
constexpr int kMostPassageLines = 8;
constexpr int kMostLineStrides = 3000;  // a minute; it bounds the time
constexpr float kForbidden = 1e4F;      // nats
constexpr double kWordlessS = 8;        // of singing; less may be an "ay", or one repeat

struct Fit {
  Span words;
  Span strides;
  int sounds = 0;  // those that the text says are sung
  int sung_strides = 0;
  bool unlike = false;
};

std::vector<Fit> lines_of(const std::vector<Word>& words, const std::vector<Place>& places,
                          const std::vector<bool>& sung) {
  std::vector<Fit> fits;
  const auto counts = [](const Sound& sound) { return !sound.bracketed && !sound.silent; };
  for (int index = 0; index < count_of(words); ++index) {
    const std::vector<Sound>& sounds = words[index].sounds;
    if (words[index].line == count_of(fits)) fits.emplace_back().words.begin = index;
    fits.back().words.end = index + 1;
    fits.back().sounds += static_cast<int>(std::count_if(sounds.begin(), sounds.end(), counts));
  }
  for (int stride = 0; stride < count_of(places); ++stride) {
    if (places[stride].word == kNoWord) continue;
    Fit& fit = fits[words[places[stride].word].line];
    if (fit.strides.size() == 0) fit.strides.begin = stride;
    fit.strides.end = stride + 1;
    fit.sung_strides += sung[stride] ? 1 : 0;
  }
  return fits;
}

bool is_unsung(const Fit& fit) { return fit.sounds > 0 && fit.sung_strides < fit.sounds; }

// The verses, as spans of lines; a long one in equal parts.
std::vector<Span> passages_of(const std::vector<Word>& words, const std::vector<Fit>& fits) {
  const auto verse_of = [&](int line) { return words[fits[line].words.begin].verse; };
  std::vector<Span> passages;
  for (int begin = 0, end = 0; begin < count_of(fits); begin = end) {
    while (end < count_of(fits) && verse_of(end) == verse_of(begin)) ++end;
    const int lines = end - begin;
    const int parts = (lines + kMostPassageLines - 1) / kMostPassageLines;
    for (int part = 0; part < parts; ++part) {
      passages.push_back({begin + part * lines / parts, begin + (part + 1) * lines / parts});
    }
  }
  return passages;
}

void mark_unlike(Span passage, const std::vector<Word>& words, const Hearing& hearing,
                 AlignmentCosts costs, std::vector<Fit>& fits) {
  const auto words_of = [&](const Fit& fit) {
    return std::vector<Word>(words.begin() + fit.words.begin, words.begin() + fit.words.end);
  };
  std::vector<Fit*> lines;
  std::vector<Word> text;
  for (int line = passage.begin; line < passage.end; ++line) {
    Fit& fit = fits[line];
    if (is_unsung(fit) || fit.strides.size() == 0 || fit.strides.size() > kMostLineStrides)
      continue;
    lines.push_back(&fit);
    text.insert(text.end(), words.begin() + fit.words.begin, words.begin() + fit.words.end);
  }
  if (lines.empty()) return;
  costs.skipped_sound = kForbidden;
  const Span strides{lines.front()->strides.begin, lines.back()->strides.end};
  const float passage_lead =
      lead_over_decoys(text, hearing.part(strides), costs, kPassageDecoys).value_or(1);
  // A line takes all of its strides.
  costs.filler_between = costs.filler_in_line = costs.repeat = kForbidden;
  std::vector<float> leads;
  leads.reserve(lines.size());
  for (const Fit* fit : lines) {
    leads.push_back(lead_over_decoys(words_of(*fit), hearing.part(fit->strides), costs, kLineDecoys)
                        .value_or(1));
  }
  const float least = passage_lead < kLeastPassageLead ? kLeastLeadInDoubt
                                                       : quantile(leads, 0.5) - kMostUnderMedian;
  for (int at = 0; at < count_of(lines); ++at) lines[at]->unlike = leads[at] < least;
}

}  // namespace

std::vector<Misfit> find_misfits(const std::vector<Word>& words, const std::vector<Place>& places,
                                 const Hearing& hearing, const AlignmentCosts& costs,
                                 const std::vector<bool>& sung, double start_s,
                                 const TextLayer& lines, const Workers& workers) {
  std::vector<Fit> fits = lines_of(words, places, sung);
  const std::vector<Span> passages = passages_of(words, fits);
  workers.for_each(count_of(passages),
                   [&](int index) { mark_unlike(passages[index], words, hearing, costs, fits); });
  std::vector<Misfit> misfits;
  for (int line = 0; line < count_of(fits); ++line) {
    const Fit& fit = fits[line];
    if (is_unsung(fit)) {
      misfits.push_back({Misfit::Kind::kUnsung, line, lines[line].start});
    } else if (fit.unlike) {
      misfits.push_back({Misfit::Kind::kUnlike, line, lines[line].start});
    }
  }

  int first = 0;
  int wordless = 0;
  for (int stride = 0; stride <= count_of(places); ++stride) {
    const bool ended = stride == count_of(places);
    if (!ended && places[stride].word == kNoWord) {
      if (sung[stride] && wordless++ == 0) first = stride;
      continue;
    }
    if (to_seconds(wordless * kPhoneStride) > kWordlessS) {
      const int line = ended ? count_of(fits) : words[places[stride].word].line;
      misfits.push_back(
          {Misfit::Kind::kWordless, line, start_s + to_seconds(first * kPhoneStride)});
    }
    wordless = 0;
  }
  std::stable_sort(misfits.begin(), misfits.end(),
                   [](const Misfit& a, const Misfit& b) { return a.line < b.line; });
  return misfits;
}

}  // namespace jondo
