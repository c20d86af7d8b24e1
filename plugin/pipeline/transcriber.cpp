#include "pipeline/transcriber.h"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "form/finder.h"
#include "learned/method.h"
#include "paper/method.h"
#include "stages/expression.h"

namespace jondo {
namespace {

int checked_rate(int sample_rate, int channels) {
  if (sample_rate < kMinSampleRate || sample_rate > kMaxSampleRate) {
    throw std::invalid_argument("the sample rate, " + std::to_string(sample_rate) +
                                " Hz, is outside " + std::to_string(kMinSampleRate) + " to " +
                                std::to_string(kMaxSampleRate) + " Hz");
  }
  if (channels < 1 || channels > 2) throw std::invalid_argument("needs one or two channels");
  return sample_rate;
}

std::unique_ptr<Method> make_method(const Options& options, GivenCurve given, SharedModel model) {
  given.hz = plausible(std::move(given.hz));
  return options.method == MethodName::kPaper
             ? make_paper_method(options, std::move(given))
             : make_learned_method(options, std::move(given), std::move(model));
}

}  // namespace

Transcriber::Transcriber(int sample_rate, int channels, const Options& options, Workers workers,
                         Given given, SalienceSink on_salience)
    : sample_rate_(checked_rate(sample_rate, channels)),
      options_(options),
      given_notes_(std::move(given.notes)),
      workers_(std::move(workers)),
      method_(make_method(options, std::move(given.curve), std::move(given.model))),
      on_salience_(std::move(on_salience)),
      intake_(sample_rate, channels, workers_,
              [this](const Section& section) { analyse(section); }) {
  if (options.keeps_words) mel_bands_.emplace();
  if (given_notes_) as_written(*given_notes_);  // refused now, and not after the analysis
}

void Transcriber::analyse(const Section& section) {
  workers_.stage("channel choice");
  channel_choice_.add(section, workers_);
  workers_.stage("spectra");
  std::vector<SalienceFrame> salience(on_salience_ ? section.frames : 0);
  method_->analyse(section, channel_choice_, on_salience_ ? salience.data() : nullptr, workers_);
  for (const SalienceFrame& frame : salience) on_salience_(frame);
  analysed_frames_ += section.frames;
  if (!mel_bands_) return;
  workers_.stage("words");
  mel_bands_->add(section, blend_of(channel_choice_.choice(options_.channel, kClearLeadDb)),
                  workers_);
}

void Transcriber::push(const Block& block) {
  if (intake_.received() + block.length > std::int64_t{kMaxHours} * 3600 * sample_rate_) {
    throw std::invalid_argument("longer than the limit of " + std::to_string(kMaxHours) + " hours");
  }
  intake_.push(block);
}

Transcription Transcriber::finish() {
  intake_.finish();
  workers_.stage("pitch curve");
  Transcription result = method_->finish(channel_choice_, workers_);
  if (!options_.revisable) method_.reset();
  result = completed(std::move(result));
  if (on_salience_) {  // the zeros at the end
    for (int frame = analysed_frames_; frame < count_of(result.pitch); ++frame) on_salience_({});
  }
  return result;
}

Transcription Transcriber::revise(const Options& options, Given given) {
  auto* const method = dynamic_cast<RevisableMethod*>(method_.get());
  if (method == nullptr || !options_.revisable)
    throw std::logic_error("nothing was kept to revise");
  options_ = options;
  options_.revisable = true;
  given_notes_ = std::move(given.notes);
  given.curve.hz = plausible(std::move(given.curve.hz));
  return completed(
      method->revise(options_, std::move(given.curve), std::move(given.model), workers_));
}

PlacedLyrics Transcriber::place(Lyrics lyrics, const Curve& pitch,
                                const std::vector<Note>& notes) const {
  if (!mel_bands_) throw std::logic_error("nothing was kept to hear words in");
  // The last frame reaches a little past the sound.
  lyrics.end = std::min(lyrics.end, static_cast<double>(intake_.received()) / sample_rate_);
  return place_lyrics(lyrics, mel_bands_->rows(), pitch, notes, workers_);
}

// Adds what is the same for every method.
Transcription Transcriber::completed(Transcription result) {
  const double end_s = static_cast<double>(intake_.sounding()) / sample_rate_;
  // The last frame reaches a little past the sound.
  for (Note& note : result.notes) note.duration = std::min(note.duration, end_s - note.onset);
  if (given_notes_) take_given_notes(*given_notes_, options_.tuning_hz > 0, result);
  for (Note& note : result.notes) {
    workers_.checkpoint();
    describe_expression(note, result.pitch, result.level, result.tuning_hz);
  }
  result.key = find_key(result.notes, result.pitch_classes, options_.key);
  result.given_key = options_.key;
  result.is_tuning_given = options_.tuning_hz > 0;

  const std::int64_t frames = (intake_.received() * kFrameRate + sample_rate_ - 1) / sample_rate_;
  for (const NamedCurve& curve : kCurves) (result.*curve.values).resize(frames);
  result.phrases = find_phrases(result.pitch, result.notes);
  workers_.stage("form");
  const FormFinder finder(result.pitch, result.notes);
  result.form.verses = finder.verses();
  result.form.lines = finder.lines(result.form.verses);
  workers_.stage("done");
  result.stage_seconds = workers_.stage_seconds();
  return result;
}

}  // namespace jondo
