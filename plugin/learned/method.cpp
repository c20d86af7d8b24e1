#include "learned/method.h"

#include <utility>

#include "learned/listener.h"
#include "learned/melody.h"
#include "learned/not_sung.h"
#include "learned/notes.h"
#include "learned/tracker/guitar_veto.h"
#include "learned/tracker/hum.h"
#include "stages/onset_functions.h"
#include "stages/vocal_filter.h"

namespace jondo {
namespace {

using Role = GivenCurve::Role;

// The network runs on one blend of the channels as the audio arrives, so it cannot wait for the
// paper's choice. It leans to the side that leads so far, and never shuts the other out.
constexpr float kLeadingShare = 0.85F;

constexpr float kUsualTolerance = 0.2F;
constexpr float kLogitsPerTolerance = 0.5F;

class LearnedMethod final : public RevisableMethod {
 public:
  LearnedMethod(const Options& options, GivenCurve given, SharedModel model)
      : options_(options),
        given_(std::move(given)),
        model_(model ? std::move(model) : default_model()),
        listener_(built_in_tracker().network, options.min_pitch_hz, options.max_pitch_hz,
                  given_.role == Role::kNone ? nullptr : &given_.hz) {
    if (options.revisable) listener_.keep_spectra();
  }

  void analyse(const Section& section, const ChannelChoice& channels, SalienceFrame* salience,
               const Workers& workers) override {
    Blend blend = blend_of(options_.channel);
    if (options_.channel == Channel::kAuto) {
      const Channel leader = channels.choice(Channel::kAuto, kClearLeadDb);
      if (leader == Channel::kLeft) blend = {kLeadingShare, 1 - kLeadingShare};
      if (leader == Channel::kRight) blend = {1 - kLeadingShare, kLeadingShare};
    }
    listener_.add(section, blend, workers, salience);
  }

  Transcription finish(const ChannelChoice& channels, const Workers& workers) override {
    Transcription result;
    result.channel = channels.choice(options_.channel, kClearLeadDb);
    LearnedFeatures features = listener_.take();
    result.level = features.level;
    if (given_.role == Role::kNone) {
      track_pitch(features, result, workers);
    } else {
      take_given_pitch(features, result, workers);
    }
    if (options_.revisable) heard_ = {features, result};
    find_notes(features, result, workers);
    result.timbre.reserve(features.timbre.size() * Timbre{}.size());
    for (const Timbre& bands : features.timbre) {
      result.timbre.insert(result.timbre.end(), bands.begin(), bands.end());
    }
    return result;
  }

  Transcription revise(const Options& options, GivenCurve given, SharedModel model,
                       const Workers& workers) override {
    options_ = options;
    given_ = std::move(given);
    model_ = model ? std::move(model) : default_model();
    LearnedFeatures features = heard_.first;
    Transcription result = heard_.second;
    if (given_.role != Role::kNone) {
      features.timbre = listener_.timbre_along(given_.hz);
      result.voicing.clear();
      take_given_pitch(features, result, workers);
    }
    find_notes(features, result, workers);
    return result;
  }

 private:
  void track_pitch(LearnedFeatures& features, Transcription& result, const Workers& workers) const {
    const float lean = kLogitsPerTolerance * (options_.voicing_tolerance - kUsualTolerance);
    Melody melody = find_melody(built_in_tracker(), features, lean, workers);
    features.forget_tracking();
    std::vector<float>& logits = melody.voicing_logits;
    for (int frame = 0; frame < count_of(logits); ++frame) {
      result.voicing.push_back(result.level[frame] > 0 ? sigmoid(logits[frame]) : 0);
      logits[frame] += lean;
    }
    result.melody = std::move(melody.hz);
    workers.stage("vocal filter");
    result.pitch = options_.only_singing ? without_hum(result.melody, result.level) : result.melody;
    if (options_.vocal_filter) {
      result.pitch = veto_guitar(result.pitch, logits, features.bands, result.level, {}, workers);
    }
    if (options_.only_singing) {
      result.pitch = without_speech({result.pitch, result.level, features.timbre},
                                    built_in_speech_network(), workers);
      // Last, since speech is told by whole sentences, and some words fall as shouts do.
      result.pitch = without_others(result.pitch, melody.other_logits);
    }
  }

  void take_given_pitch(const LearnedFeatures& features, Transcription& result,
                        const Workers& workers) {
    result.melody = std::move(given_.hz);
    result.melody.resize(result.level.size());
    for (const float hz : result.melody) result.voicing.push_back(hz > 0 ? 1 : 0);
    result.pitch = result.melody;
    if (options_.vocal_filter && given_.role == Role::kMelody) {
      result.pitch = keep_vocal_contours(
          result.melody, vocal_share(result.melody, features.bands, result.level, {}, workers), {});
    }
  }

  void find_notes(const LearnedFeatures& features, Transcription& result,
                  const Workers& workers) const {
    workers.stage("onsets");
    const Performance performance{result.pitch, result.level, features.timbre};
    NoteEvidence evidence = note_evidence(performance, model_->network, workers);
    const Harmony harmony(features.chroma, result.pitch, result.level);
    WrittenNotes written = write_notes(performance, evidence, harmony, *model_, options_, workers);
    result.probability = std::move(evidence.onset);
    result.notes = std::move(written.notes);
    result.tuning_hz = written.tuning_hz;
    result.pitch_classes = harmony.whole().pitch_classes(result.tuning_hz);
    for (const SungNote& note : written.sung) {
      result.onsets.push_back({to_seconds(note.span.begin), note.cue});
    }

    workers.stage("onsets");
    // The paper's functions decide nothing here, but users look at them.
    workers.for_each(4, [&](int function) {
      if (function == 0) result.envelope = envelope_function(result.pitch);
      if (function == 1) result.slope = slope_function(result.pitch);
      if (function == 2) result.volume = volume_function(result.level);
      if (function == 3) result.dip = dip_function(result.pitch, voiced_spans(result.pitch));
    });
  }

  Options options_;
  GivenCurve given_;
  SharedModel model_;
  LearnedListener listener_;
  std::pair<LearnedFeatures, Transcription> heard_;  // all that comes before the notes
};

}  // namespace

std::unique_ptr<RevisableMethod> make_learned_method(const Options& options, GivenCurve given,
                                                     SharedModel model) {
  return std::make_unique<LearnedMethod>(options, std::move(given), std::move(model));
}

}  // namespace jondo
