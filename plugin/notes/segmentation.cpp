#include "notes/segmentation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "notes/onset_functions.h"
#include "notes/steps.h"

namespace jondo {
namespace {

struct Detector {
  const char* cue;
  const std::vector<float>& function;
  float threshold;  // a negative one looks for troughs below it
  int clearance;    // frames that an onset keeps from those found before it
  int spacing;      // frames within which only the detector's own strongest peak counts
};

std::vector<Segment> cut(const std::vector<Segment>& segments, const Detector& detector) {
  const auto strength = [&](int frame) { return detector.function[frame] / detector.threshold; };
  std::vector<Segment> pieces;
  for (Segment rest : segments) {
    const Span whole = rest.span;
    for (int frame = whole.begin + detector.clearance; frame <= whole.end - detector.clearance;
         ++frame) {
      if (strength(frame) <= 1) continue;
      bool strongest = true;
      const int end = std::min(frame + detector.spacing, whole.end);
      for (int other = std::max(frame + 1 - detector.spacing, whole.begin);
           other < end && strongest; ++other) {
        strongest =
            other < frame ? strength(other) < strength(frame) : strength(other) <= strength(frame);
      }
      if (!strongest) continue;
      pieces.push_back({{rest.span.begin, frame}, rest.cue});
      rest = {{frame, whole.end}, detector.cue};
    }
    pieces.push_back(rest);
  }
  return pieces;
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
  const int shortest =
      std::max(static_cast<int>(std::ceil(settings.min_duration_s * kFrameRate - 1e-3)), 2);
  for (const Span span : voiced_spans(pitch)) {
    if (span.size() >= shortest) segments.push_back({span, "phrase"});
  }
  const auto detect = [&](const char* cue, const std::vector<float>& function, float threshold,
                          int clearance, int spacing) {
    workers.checkpoint();
    segments = cut(segments, {cue, function, threshold, std::max(clearance, shortest),
                              std::max(spacing, shortest)});
  };

  result.slope = slope_function(pitch);
  detect("slope", result.slope, settings.slope, 8, 8);
  result.envelope = envelope_function(pitch);
  detect("envelope", result.envelope, settings.envelope_cents, 12, 8);
  detect("step", step_function(pitch, spans_of(segments)), settings.step_cents, 10, 12);
  result.volume = volume_function(level);
  detect("volume", result.volume, -settings.volume_db, 10, 10);
  result.dip = dip_function(pitch, spans_of(segments));
  detect("dip", result.dip, -settings.dip_deviations, 12, 10);
  return result;
}

}  // namespace jondo
