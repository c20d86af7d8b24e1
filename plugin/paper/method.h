// The method of Kroher and Gomez (2016).
//
// In: sections of audio at 16 kHz. Out: a Transcription.
#pragma once

#include <memory>

#include "stages/method.h"

namespace jondo {

std::unique_ptr<Method> make_paper_method(const Options& options, GivenCurve given);

}  // namespace jondo
