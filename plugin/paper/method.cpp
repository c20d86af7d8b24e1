#include "paper/method.h"

#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "music/tuning.h"
#include "paper/features.h"
#include "paper/harmonicity.h"
#include "paper/labels.h"
#include "paper/melodia/contours.h"
#include "paper/melodia/selection.h"
#include "paper/melodia/voicing.h"
#include "paper/range_rule.h"
#include "paper/segmentation.h"
#include "stages/vocal_filter.h"

namespace jondo {
namespace {

using Role = GivenCurve::Role;

constexpr float kFaintTolerance = 1;  // a higher one asks for soft phrases too

class PaperMethod final : public Method {
 public:
  PaperMethod(const Options& options, GivenCurve given)
      : options_(options), given_(std::move(given)) {}

  // The singer's side is known only at the end, so both are measured. The salience cannot wait,
  // and is that of the side that leads so far.
  void analyse(const Section& section, const ChannelChoice& channels, SalienceFrame* salience,
               const Workers& workers) override {
    const Channel leader = channels.choice(options_.channel);
    measure(section, leader, salience, workers);
    if (section.channels == 2 && options_.channel == Channel::kAuto) {
      const Channel other = leader == Channel::kLeft ? Channel::kRight : Channel::kLeft;
      measure(section, other, nullptr, workers);
    }
  }

  Transcription finish(const ChannelChoice& channels, const Workers& workers) override {
    Transcription result;
    result.channel = channels.choice(options_.channel);
    PaperFeatures features = std::move(features_of(result.channel));
    features_ = {};
    result.level = std::move(features.level);

    result.melody = given_.role == Role::kNone
                        ? extract_melody(std::move(features.candidates), workers)
                        : std::move(given_.hz);
    result.melody.resize(result.level.size());
    workers.stage("vocal filter");
    filter_contours(features, result, workers);
    workers.stage("onsets");
    const std::vector<Segment> segments = segment(result, workers);
    workers.stage("labels");
    label(segments, features.chroma, result, workers);
    return result;
  }

 private:
  [[nodiscard]] bool filters() const {
    return options_.vocal_filter && given_.role != Role::kPitch;
  }

  PaperFeatures& features_of(Channel channel) {
    return features_[channel == Channel::kRight ? 1 : 0];
  }

  void measure(const Section& section, Channel channel, SalienceFrame* grid,
               const Workers& workers) {
    FeatureSettings settings{blend_of(channel), std::nullopt, filters()};
    settings.grid = grid;
    if (given_.role == Role::kNone) {
      settings.salience = SalienceSettings{options_.min_pitch_hz, options_.max_pitch_hz};
    }
    if (given_.role == Role::kMelody) settings.melody = &given_.hz;
    add_features(features_of(channel), section, settings, workers);
  }

  [[nodiscard]] Curve extract_melody(std::vector<Candidates> candidates,
                                     const Workers& workers) const {
    const int frames = count_of(candidates);
    const bool keep_faint = options_.voicing_tolerance > kFaintTolerance;
    std::vector<Contour> contours = track_contours(std::move(candidates), {keep_faint}, workers);
    contours = voiced_contours(std::move(contours), {options_.voicing_tolerance});
    return select_melody(contours, frames, {}, workers);
  }

  void filter_contours(const PaperFeatures& features, Transcription& result,
                       const Workers& workers) const {
    result.pitch = given_.role == Role::kMelody
                       ? keep_harmonic_contours(result.melody, features.harmonicity)
                       : result.melody;
    std::vector<float> share(result.pitch.size(), 1);
    if (filters()) {
      share = vocal_share(result.pitch, features.bands, result.level, {}, workers);
      result.pitch = keep_vocal_contours(std::move(result.pitch), share, {});
    }
    // Half is the decision, and half the evidence: a clear pitch, with the timbre of the voice.
    result.voicing.resize(share.size());
    for (int frame = 0; frame < count_of(share); ++frame) {
      const float sung = result.pitch[frame] > 0 ? 1 : 0;
      const float clarity =
          result.level[frame] > 0 ? pitch_clarity(features.harmonicity[frame]) : 0;
      const float evidence = given_.role == Role::kPitch ? sung : clarity * share[frame];
      result.voicing[frame] = (sung + evidence) / 2;
    }
  }

  std::vector<Segment> segment(Transcription& result, const Workers& workers) const {
    Segmentation found = segment_contours(
        result.pitch, result.level,
        {options_.envelope_threshold, options_.slope_threshold, options_.volume_threshold,
         options_.dip_threshold, options_.min_duration_s},
        workers);
    result.envelope = std::move(found.envelope);
    result.slope = std::move(found.slope);
    result.volume = std::move(found.volume);
    result.dip = std::move(found.dip);
    return std::move(found.segments);
  }

  void label(const std::vector<Segment>& segments, const FineChroma& chroma, Transcription& result,
             const Workers& workers) const {
    result.tuning_hz = options_.tuning_hz > 0 ? options_.tuning_hz
                                              : estimate_tuning(result.pitch, spans_of(segments));
    result.pitch_classes = chroma.pitch_classes(result.tuning_hz);
    workers.checkpoint();
    const PitchRange range = range_of(result.pitch, result.tuning_hz);
    result.probability.resize(result.pitch.size());
    for (const Segment& segment : segments) {
      workers.checkpoint();
      std::optional<Note> note = label_note(result.pitch, segment.span, result.pitch_classes,
                                            {result.tuning_hz, options_.global_pitch_classes});
      if (given_.role != Role::kPitch) note = fit_to_range(*note, range);
      if (!note) continue;
      result.notes.push_back(*note);
      result.onsets.push_back({note->onset, segment.cue});
      result.probability[segment.span.begin] = 1;
    }
  }

  Options options_;
  GivenCurve given_;
  std::array<PaperFeatures, 2> features_;  // the right channel's is second
};

}  // namespace

std::unique_ptr<Method> make_paper_method(const Options& options, GivenCurve given) {
  return std::make_unique<PaperMethod>(options, std::move(given));
}

}  // namespace jondo
