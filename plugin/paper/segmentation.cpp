#include "paper/segmentation.h"

#include <algorithm>

#include "paper/steps.h"
#include "stages/onset_functions.h"

namespace jondo {
namespace {

// The detectors mark one change at slightly different times, so an onset must keep this far from
// those found before it. The slope goes first, as it places a change best.
constexpr double kSlopeClearanceS = 0.08;
constexpr double kClearanceS = 0.1;
constexpr double kCycleClearanceS = 0.16;  // fast vibrato ripples the top of a step
constexpr double kDipClearanceS = 0.12;    // the scoop into a note is no dip
constexpr double kSlopeReachS = 0.14;      // of its filter, on each side

struct Detector {
  const char* cue;
  const std::vector<float>& function;
  float threshold;  // a negative one looks for troughs below it
  int clearance;    // frames

  // Whether the frame passes the threshold, and is the first of the strongest near it.
  [[nodiscard]] bool fires(int frame, Span span) const {
    const float strength = function[frame] / threshold;
    if (strength <= 1) return false;
    const int end = std::min(frame + clearance, span.end);
    for (int other = std::max(frame + 1 - clearance, span.begin); other < end; ++other) {
      const float rival = function[other] / threshold;
      if (rival > strength || (rival == strength && other < frame)) return false;
    }
    return true;
  }
};

std::vector<Segment> cut(const std::vector<Segment>& segments, const Detector& detector) {
  std::vector<Segment> pieces;
  for (const Segment& segment : segments) {
    const Span span = segment.span;
    pieces.push_back(segment);
    const int last = span.end - detector.clearance;
    for (int frame = span.begin + detector.clearance; frame <= last; ++frame) {
      if (!detector.fires(frame, span)) continue;
      pieces.back().span.end = frame;
      pieces.push_back({{frame, span.end}, detector.cue});
    }
  }
  return pieces;
}

// Near the end of a contour the filter sees only part of a cycle, and so overstates vibrato.
std::vector<float> faded_at_ends(std::vector<float> slope, const std::vector<Segment>& contours,
                                 int reach) {
  for (const Segment& contour : contours) {
    for (int i = 0; i < std::min(reach, contour.span.size() / 2); ++i) {
      const float gain = static_cast<float>(i + 1) / static_cast<float>(reach);
      slope[contour.span.begin + i] *= gain;
      slope[contour.span.end - 1 - i] *= gain;
    }
  }
  return slope;
}

}  // namespace

std::vector<Span> spans_of(const std::vector<Segment>& segments) {
  std::vector<Span> spans;
  spans.reserve(segments.size());
  for (const Segment& segment : segments) spans.push_back(segment.span);
  return spans;
}

Segmentation segment_contours(const Curve& pitch, const std::vector<float>& level,
                              const SegmentationSettings& settings, const Workers& workers) {
  Segmentation result;
  std::vector<Segment>& segments = result.segments;
  for (const Span span : voiced_spans(pitch)) segments.push_back({span, "phrase"});

  // Whoever asks for notes shorter than the paper's gets onsets closer together.
  const double scale =
      std::min(settings.min_duration_s / SegmentationSettings{}.min_duration_s, 1.0);
  const auto detect = [&](const char* cue, const std::vector<float>& function, float threshold,
                          double clearance_s) {
    workers.checkpoint();
    const int clearance = std::max(to_frames(scale * clearance_s), 2);
    segments = cut(segments, {cue, function, threshold, clearance});
  };

  // Changes of pitch.
  result.slope = slope_function(pitch);
  detect("slope", faded_at_ends(result.slope, segments, to_frames(scale * kSlopeReachS)),
         settings.slope, kSlopeClearanceS);
  result.envelope = envelope_function(pitch);
  detect("envelope", result.envelope, settings.envelope_cents, kClearanceS);
  detect("step", plateau_steps(pitch, spans_of(segments)), settings.envelope_cents, kClearanceS);
  detect("step", cycle_steps(pitch, spans_of(segments)), settings.envelope_cents, kCycleClearanceS);

  // Repeated notes.
  result.volume = volume_function(level);
  detect("volume", result.volume, -settings.volume_db, kClearanceS);
  result.dip = dip_function(pitch, spans_of(segments));
  detect("dip", result.dip, -settings.dip_deviations, kDipClearanceS);

  const auto too_short = [&](const Segment& segment) {
    // The limit was a float, so compare as floats: 0.05 s must admit five frames.
    return static_cast<float>(to_seconds(segment.span.size())) <
           static_cast<float>(settings.min_duration_s);
  };
  segments.erase(std::remove_if(segments.begin(), segments.end(), too_short), segments.end());
  return result;
}

}  // namespace jondo
