// Notes from Python, and the core's results as dicts.
#pragma once

#include <pybind11/pybind11.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "stages/given_notes.h"
#include "stages/transcription.h"

namespace jondo {

using Tonic = std::optional<int>;
using ModeName = std::optional<std::string>;

// Throws std::invalid_argument for a tonic or a mode that there is not.
Key to_key(Tonic tonic, const ModeName& mode);

using NoteRows = std::vector<std::array<double, 3>>;  // onset in s, duration in s, MIDI number

std::vector<GivenNote> to_notes(const NoteRows& rows);

// (tonic, mode), each None where it is unsure.
pybind11::tuple to_tuple(const Key& key);

pybind11::dict to_dict(Transcription result);

}  // namespace jondo
