// Finds the verses and the lines, with no text to go by.
//
// In: the pitch curve in Hz, and the notes in order. Out: verses and lines, with no text.
#pragma once

#include <vector>

#include "form/networks.h"
#include "form/starts.h"
#include "music/curve.h"
#include "music/form.h"
#include "music/note.h"

namespace jondo {

struct FormSettings {
  PartLengths verse{14, 55, 6, 0};
  PartLengths line{3, 7, 4, 1.7};
  float wordless_logit = 0.4F;  // the mean from which singing is taken for an "ay"
};

class FormFinder {
 public:
  FormFinder(const Curve& pitch, const std::vector<Note>& notes,
             const FormNetworks& networks = built_in_form_networks(), FormSettings settings = {});

  // There is at least one if there is a note. A shout or an "ay" that stands alone is in none.
  [[nodiscard]] TextLayer verses() const;

  // Each lies within one of the verses, and a verse with a note has at least one. An "ay" that
  // opens a verse is in none.
  [[nodiscard]] TextLayer lines(const TextLayer& verses) const;

 private:
  [[nodiscard]] bool is_ay(Span notes, int end) const;
  [[nodiscard]] std::vector<int> without_asides(Span notes) const;

  const FormNetworks& networks_;
  FormSettings settings_;
  std::vector<Note> notes_;
  std::vector<float> heard_;  // the outputs for each note
};

}  // namespace jondo
