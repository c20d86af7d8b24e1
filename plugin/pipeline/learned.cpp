// The learned method: tracker, vocal filter, note decoder, labels.
#include <utility>

#include "notes/decoder/decode.h"
#include "notes/drifting_labels.h"
#include "notes/onset_functions.h"
#include "pipeline/learned_features.h"
#include "pipeline/method.h"
#include "pitch/tracker/guitar_veto.h"
#include "pitch/tracker/voicing.h"
#include "pitch/vocal_filter.h"

namespace jondo {
namespace {

using Role = GivenCurve::Role;

// The network runs on one blend of the channels as the audio arrives, so it cannot wait for the
// paper's choice. It leans to the side that leads so far, and never shuts the other out.
constexpr float kClearLeadDb = 1;
constexpr float kLeadingShare = 0.85F;

constexpr float kUsualTolerance = 0.2F;
constexpr float kLogitsPerTolerance = 0.5F;

class LearnedMethod final : public Method {
 public:
  LearnedMethod(const Options& options, GivenCurve given)
      : options_(options),
        given_(std::move(given)),
        network_(tracker_weights()),
        listener_(network_, options.min_pitch_hz, options.max_pitch_hz,
                  given_.role == Role::kNone ? nullptr : &given_.hz) {}

  void analyse(const Section& section, const ChannelChoice& channels,
               const Workers& workers) override {
    Blend blend = blend_of(options_.channel);
    if (options_.channel == Channel::kAuto) {
      const Channel leader = channels.choice(Channel::kAuto, kClearLeadDb);
      if (leader == Channel::kLeft) blend = {kLeadingShare, 1 - kLeadingShare};
      if (leader == Channel::kRight) blend = {1 - kLeadingShare, kLeadingShare};
    }
    listener_.add(section, blend, workers);
  }

  Transcription finish(const ChannelChoice& channels, const Workers& workers) override {
    Transcription result;
    result.channel = channels.choice(options_.channel, kClearLeadDb);
    LearnedFeatures features = listener_.take();
    result.level = std::move(features.level);
    if (given_.role == Role::kNone) {
      track_pitch(features, result, workers);
    } else {
      take_given_pitch(features, result, workers);
    }
    find_notes(features, result, workers);
    return result;
  }

 private:
  void track_pitch(LearnedFeatures& features, Transcription& result, const Workers& workers) const {
    const int frames = count_of(result.level);
    std::vector<float> logits =
        frame_logits(network_.voicing(std::exchange(features.summaries, {}), workers), frames);
    result.voicing.resize(frames);
    for (int frame = 0; frame < frames; ++frame) {
      result.voicing[frame] = result.level[frame] > 0 ? sigmoid(logits[frame]) : 0;
      logits[frame] += kLogitsPerTolerance * (options_.voicing_tolerance - kUsualTolerance);
    }
    result.melody = follow_pitch(std::exchange(features.guesses, {}),
                                 sung_frames(logits, result.level, {}), {}, workers);
    workers.stage("vocal filter");
    result.pitch = options_.vocal_filter ? veto_guitar(result.melody, logits, features.bands,
                                                       result.level, {}, workers)
                                         : result.melody;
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
    NoteEvidence evidence =
        note_evidence({result.pitch, result.level, features.timbre}, decoder_weights(), workers);
    const std::vector<SungNote> sung =
        decode_notes(result.pitch, evidence, {options_.detail, options_.min_duration_s}, workers);
    result.probability = std::move(evidence.onset);

    workers.stage("labels");
    const Harmony harmony(features.chroma, result.pitch, result.level);
    Labelled labelled = label_with_drift(
        sung, harmony, {options_.tuning_hz, options_.global_pitch_classes}, workers);
    result.notes = std::move(labelled.notes);
    result.tuning_hz = labelled.tuning_hz;
    result.pitch_classes = harmony.whole().pitch_classes(result.tuning_hz);
    for (const SungNote& note : sung) {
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
  TrackerNetwork network_;
  LearnedListener listener_;
};

}  // namespace

std::unique_ptr<Method> make_learned_method(const Options& options, GivenCurve given) {
  return std::make_unique<LearnedMethod>(options, std::move(given));
}

}  // namespace jondo
