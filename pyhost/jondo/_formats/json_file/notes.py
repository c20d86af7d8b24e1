"""A saved result's notes, made to agree again if a person has edited the text."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.units import cents_from_label, to_hz
from jondo._document.result import Note, Pitch
from jondo._formats.json_file.values import number, typed, whole

_SLACK_S = 1e-3
_STALE_CENTS = 2  # more than any rounding


def sung_in(pitch: Pitch, start: float, end: float) -> NDArray[np.float32]:
    hz = pitch.hz[round(start * _core.FRAME_RATE) : round(end * _core.FRAME_RATE)]
    return hz[hz > 0]


def cue_times(stored: Mapping[str, Any]) -> list[float]:
    """The notes' onsets when the file was saved. Files of 0.1.0 have none."""
    times = typed(stored.get("onset_cue_times", []), list, "onset_cue_times")
    return [round(number(time, "a cue's time", 0, 1e9), 3) for time in times]


def _note(row: Mapping[str, Any], name: str, pitch: Pitch, tuning_hz: float) -> Note:
    """A note that was typed in needs only its times and its label."""
    longest = _core.MAX_HOURS * 3600
    onset, duration = (
        number(row.get(key), f"{key} of {name}", 0, longest) for key in ("onset", "duration")
    )
    midi = whole(row.get("midi"), f"midi of {name}", 0, 127)
    ranges = {
        "hz": (1, 20_000),
        "confidence": (0, 1),
        "cents": (-12_800, 12_800),
        "loudness_db": (-1000, 1000),
    }
    values: dict[str, Any] = {
        key: number(row[key], f"{key} of {name}", *limits)
        for key, limits in ranges.items()
        if key in row
    }
    if row.get("vibrato_rate_hz") is not None:
        for key, most in (("vibrato_rate_hz", 100), ("vibrato_extent_cents", 12_800)):
            values[key] = number(row.get(key), f"{key} of {name}", 0, most)
    edited = typed(row.get("edited", False), bool, f"edited of {name}")
    if "hz" not in values:
        sung = sung_in(pitch, onset, onset + duration)
        values["hz"] = float(np.median(sung) if len(sung) else to_hz(midi, tuning_hz))
        edited = True
    cents = cents_from_label(values["hz"], midi, tuning_hz)
    stale_by = abs(values.setdefault("cents", cents) - cents)
    if stale_by > _STALE_CENTS:
        # Whole semitones mean a new label; anything else is a new tuning.
        values["cents"] = cents
        edited |= abs(stale_by - round(stale_by, -2)) <= _STALE_CENTS
    return Note(onset, duration, midi, edited=edited, **values)


def read_notes(
    stored: Mapping[str, Any], pitch: Pitch, duration: float, tuning_hz: float
) -> list[Note]:
    notes: list[Note] = []
    saved_onsets = set(cue_times(stored))
    for count, row in enumerate(typed(stored.get("notes"), list, "notes"), 1):
        note = _note(typed(row, dict, f"note {count}"), f"note {count}", pitch, tuning_hz)
        if notes and note.onset < notes[-1].onset + notes[-1].duration - _SLACK_S:
            raise ValueError(f"note {count} starts before note {count - 1} has ended")
        if note.onset > duration or note.onset + note.duration > duration + _SLACK_S:
            raise ValueError(f"note {count} ends after the recording")
        # Programs may round a half up or down.
        near = {round(note.onset + nudge, 3) for nudge in (-1e-6, 1e-6)}
        is_moved = saved_onsets and saved_onsets.isdisjoint(near)
        notes.append(replace(note, edited=True) if is_moved else note)
    # A note that was typed in is as loud as the others, and not at full scale.
    rows = stored["notes"]
    known = [n.loudness_db for n, row in zip(notes, rows, strict=True) if "loudness_db" in row]
    if 0 < len(known) < len(notes):
        usual = float(np.median(known))
        for index, row in enumerate(rows):
            if "loudness_db" not in row:
                notes[index] = replace(notes[index], loudness_db=usual)
    return notes
