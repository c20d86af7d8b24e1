// The learned method: tracker, vocal filter, note decoder, labels.
//
// In: sections of audio at 16 kHz. Out: a Transcription.
#pragma once

#include <memory>

#include "learned/model.h"
#include "stages/method.h"

namespace jondo {

class RevisableMethod : public Method {
 public:
  // After `finish`, with `Options::revisable`: what a new method would make of the same sound,
  // without hearing it again. Only options that act after the pitch curve may differ.
  virtual Transcription revise(const Options& options, GivenCurve given, SharedModel model,
                               const Workers& workers) = 0;
};

// With no `model`, the default one writes the notes.
std::unique_ptr<RevisableMethod> make_learned_method(const Options& options, GivenCurve given,
                                                     SharedModel model = nullptr);

}  // namespace jondo
