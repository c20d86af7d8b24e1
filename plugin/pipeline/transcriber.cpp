#include "pipeline/transcriber.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "notes/expression.h"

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

std::unique_ptr<Method> make_method(const Options& options, GivenCurve given) {
  for (float& hz : given.hz) {
    if (std::isnan(hz) || hz < 1 || hz > 20000) hz = 0;
  }
  return options.method == MethodName::kPaper ? make_paper_method(options, std::move(given))
                                              : make_learned_method(options, std::move(given));
}

std::vector<Span> find_phrases(const Curve& pitch) {
  std::vector<Span> phrases;
  for (const Span span : voiced_spans(pitch)) {
    if (!phrases.empty() && span.begin - phrases.back().end < to_frames(kBreathS)) {
      phrases.back().end = span.end;
    } else {
      phrases.push_back(span);
    }
  }
  return phrases;
}

}  // namespace

Transcriber::Transcriber(int sample_rate, int channels, const Options& options, Workers workers,
                         GivenCurve given)
    : sample_rate_(checked_rate(sample_rate, channels)),
      workers_(std::move(workers)),
      method_(make_method(options, std::move(given))),
      intake_(sample_rate, channels, workers_, [this](const Section& section) {
        workers_.stage("channel choice");
        channel_choice_.add(section, workers_);
        workers_.stage("spectra");
        method_->analyse(section, channel_choice_, workers_);
      }) {}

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
  method_.reset();

  result.phrases = find_phrases(result.pitch);
  const double end_s = static_cast<double>(intake_.sounding()) / sample_rate_;
  for (Note& note : result.notes) {
    workers_.checkpoint();
    // The last frame reaches a little past the sound.
    note.duration = std::min(note.duration, end_s - note.onset);
    describe_expression(note, result.pitch, result.level, result.tuning_hz);
  }
  const std::int64_t frames = (intake_.received() * kFrameRate + sample_rate_ - 1) / sample_rate_;
  for (const NamedCurve& curve : kCurves) (result.*curve.values).resize(frames);
  workers_.stage("done");
  result.stage_seconds = workers_.stage_seconds();
  return result;
}

}  // namespace jondo
