// Notes from Python, and the core's results as dicts.
#pragma once

#include <pybind11/pybind11.h>

#include <array>
#include <vector>

#include "stages/given_notes.h"
#include "stages/transcription.h"

namespace jondo {

using NoteRows = std::vector<std::array<double, 3>>;  // onset in s, duration in s, MIDI number

std::vector<GivenNote> to_notes(const NoteRows& rows);

// (tonic, mode), each None where it is unsure.
pybind11::tuple to_tuple(const Key& key);

pybind11::dict to_dict(Transcription result);

}  // namespace jondo
