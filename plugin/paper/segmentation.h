// Segmentation (paper, 2.2.1): cuts the contours where an onset detector fires.
//
// In: the singer's curve in Hz, and each frame's RMS.
// Out: each note's frames and cue, and the four detection functions.
#pragma once

#include <vector>

#include "dsp/workers.h"
#include "music/curve.h"

namespace jondo {

struct SegmentationSettings {
  float envelope_cents = 80;  // also the smallest plain step
  float slope = 4;            // cents in 2.9 ms
  float volume_db = 10;
  float dip_deviations = 2;
  double min_duration_s = 0.05;
};

struct Segment {
  Span span;
  const char* cue;  // what marked its start
};

struct Segmentation {
  std::vector<Segment> segments;  // in order; every frame in them has a pitch
  std::vector<float> envelope;
  std::vector<float> slope;
  std::vector<float> volume;
  std::vector<float> dip;
};

Segmentation segment_contours(const Curve& pitch, const std::vector<float>& level,
                              const SegmentationSettings& settings, const Workers& workers);

std::vector<Span> spans_of(const std::vector<Segment>& segments);

}  // namespace jondo
