// From a melody's notes to the frames that are warped in time.
//
// Frames are laid along sung time, with the rests left out. Long notes get less than their share,
// since singers differ most in how long they hold a note.
#pragma once

#include <vector>

#include "study/frames.h"
#include "study/melody.h"

namespace jondo {

constexpr int kFrameFeatures = 6;

// How much room a note takes among the frames.
double extent_of(double duration_s);
std::vector<double> extents(const SungMelody& melody);

// How many times as long a melody lasts when it takes `stretch` times as many frames.
double pace_of(double stretch);

// The note that sounds in each of `count` frames.
std::vector<int> notes_in_frames(const SungMelody& melody, int count);

// A frame for each of `notes`, as [values, weights][features][frames].
// Times count in units of `usual_s`, a usual note's duration.
std::vector<float> frames_of(const SungMelody& melody, const std::vector<int>& notes,
                             double usual_s);

// A view of what `frames_of` gives.
Frames as_frames(const std::vector<float>& cells);

}  // namespace jondo
