// Pitch labels (paper, 2.2.2): each note's own histogram, weighed by the track's pitch classes.
//
// In: the curve in Hz, a note's frames, the track's pitch classes, and the tuning in Hz.
// Out: a note with its times in seconds, MIDI number, pitch as sung in Hz, and confidence.
#pragma once

#include "music/curve.h"
#include "music/note.h"
#include "stages/chroma.h"

namespace jondo {

struct LabelSettings {
  float tuning_hz = kConcertA4Hz;
  bool global_pitch_classes = true;
  float spread_semitones = 0.5F;  // of the Gaussian that replaces each bin of the histogram
  float smoothing_s = 0.0435F;    // sigma; a wide vibrato would fill three bins alike
  // No class counts for less than this share of the commonest, so that a rare note that is sung
  // in tune keeps its own name.
  float least_class_share = 0.25F;
};

// The note for a span in which every frame has a pitch: all but its expression.
Note label_note(const Curve& pitch, Span span, const PitchClasses& classes,
                const LabelSettings& settings);

}  // namespace jondo
