// The two small networks that find the form, and what they read. training/form.py trains them.
//
// They read only the curve and the notes, so they serve a saved result and a note file too.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "music/curve.h"
#include "music/note.h"
#include "nn/network.h"

namespace jondo {

// The indices of the notes of each breath. `notes` are in order.
std::vector<Span> breaths_of(const std::vector<Note>& notes);

// A row for each note: its length, the rests and the break in the curve around it, and its pitch
// and loudness against its neighbours'.
constexpr int kNoteInputs = 13;
std::vector<float> note_inputs(const Curve& pitch, const std::vector<Note>& notes);

// A row for each breath: the rest before it, and how the singing ends before and starts after that.
constexpr int kBreathInputs = 16;
std::vector<float> breath_inputs(const std::vector<Note>& notes, const std::vector<Span>& breaths);

struct FormNetworks {
  enum NoteOutput : std::uint8_t { kStartsLine, kWordless, kNoteOutputs };  // logits
  SequenceNetwork of_notes;
  SequenceNetwork of_breaths;  // the logit that a verse starts
};

// Throws std::invalid_argument for a file that does not hold them.
FormNetworks read_form_networks(std::string_view bytes);
const FormNetworks& built_in_form_networks();

std::vector<float> outputs_for(const SequenceNetwork& network, const std::vector<float>& inputs,
                               int inputs_in_a_row);

}  // namespace jondo
