"""A saved result's notes, made to agree again if a person has edited the text."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import median, median_low
from typing import Any

import numpy as np

import jondo._core as _core
from jondo._base.units import cents_from_label, to_hz
from jondo._document.notes import rows_of
from jondo._document.result import Note, Pitch, notes_from_core
from jondo._formats.json_file.saved_notes import SavedNote, saved_notes
from jondo._formats.json_file.values import number, optional, typed, whole

_SLACK_S = 1e-3
_STALE_CENTS = 2  # more than any rounding
_RANGES = {
    "hz": (1, 20_000),
    "confidence": (0, 1),
    "cents": (-12_800, 12_800),
    "loudness_db": (-1000, 1000),
}
_NO_HZ = 0.0  # of a note that was typed in, until it is measured


def _note(row: Mapping[str, Any], name: str, tuning_hz: float) -> Note:
    """A note that was typed in needs only its times and its label."""
    longest = _core.MAX_HOURS * 3600
    onset, duration = (
        number(row.get(key), f"{key} of {name}", 0, longest) for key in ("onset", "duration")
    )
    midi = whole(row.get("midi"), f"midi of {name}", 0, 127)
    values: dict[str, Any] = {
        key: number(row[key], f"{key} of {name}", *limits)
        for key, limits in _RANGES.items()
        if row.get(key) is not None
    }
    if row.get("vibrato_rate_hz") is not None:
        for key, most in (("vibrato_rate_hz", 100), ("vibrato_extent_cents", 12_800)):
            values[key] = number(row.get(key), f"{key} of {name}", 0, most)
    if values.setdefault("hz", _NO_HZ) != _NO_HZ:
        values.setdefault("cents", cents_from_label(values["hz"], midi, tuning_hz))
    edited = optional(row, "edited", bool, f"edited of {name}")
    return Note(onset, duration, midi, edited=edited, **values)


def _check_times(notes: Sequence[Note], duration: float) -> None:
    end = 0.0
    for count, note in enumerate(notes, 1):
        if note.onset < end - _SLACK_S:
            raise ValueError(f"note {count} starts before note {count - 1} has ended")
        end = note.onset + note.duration
        if note.onset > duration or end > duration + _SLACK_S:
            raise ValueError(f"note {count} ends after the recording")


def _drift(note: Note, saved: SavedNote | None, tuning_hz: float) -> float:
    """How far the stored cents are from those of the stored pitch and the label as saved."""
    label = note.midi if saved is None or saved.midi is None else saved.midi
    return cents_from_label(note.hz, note.midi, tuning_hz) + 100 * (note.midi - label) - note.cents


def _tuning_drift(drifts: Sequence[float], knows_labels: bool) -> float:
    """The part that a new tuning explains. It moves every note alike, and edits none."""
    if not drifts or min(map(abs, drifts)) <= _STALE_CENTS:
        return 0
    # In an older file, a lone note that is whole semitones off was more likely given a new label.
    if len(drifts) == 1 and not knows_labels:
        return drifts[0] - round(drifts[0], -2)
    return median_low(drifts)


def _is_changed(note: Note, saved: SavedNote | None) -> bool:
    if saved is None:
        return True
    if saved.duration is None:
        return False
    return saved.midi != note.midi or abs(saved.duration - note.duration) > _SLACK_S


def _measured(typed_in: Sequence[Note], pitch: Pitch, tuning_hz: float) -> list[Note]:
    rows = rows_of(typed_in)
    found = notes_from_core(_core.measure_notes(rows, pitch.hz, tuning_hz)) if typed_in else []
    notes = []
    for note, sung in zip(typed_in, found, strict=True):
        label_hz = float(to_hz(note.midi, tuning_hz))
        hz = label_hz if np.isclose(sung.hz, label_hz, 1e-6) else sung.hz  # the core has float32
        cents = cents_from_label(hz, note.midi, tuning_hz)
        kept: dict[str, Any] = {"confidence": note.confidence, "loudness_db": note.loudness_db}
        notes.append(replace(sung, hz=hz, cents=cents, edited=True, **kept))
    return notes


def read_notes(
    stored: Mapping[str, Any], pitch: Pitch, duration: float, tuning_hz: float
) -> list[Note]:
    listed = enumerate(typed(stored.get("notes"), list, "notes"), 1)
    rows = [typed(row, dict, f"note {count}") for count, row in listed]
    notes = [_note(row, f"note {count}", tuning_hz) for count, row in enumerate(rows, 1)]
    _check_times(notes, duration)
    saved = saved_notes(stored, [note.onset for note in notes])

    drifts = {
        index: _drift(notes[index], saved[index] if saved else None, tuning_hz)
        for index, row in enumerate(rows)
        if row.get("hz") is not None and row.get("cents") is not None
    }
    knows_labels = any(it and it.midi is not None for it in saved or ())
    by_tuning = _tuning_drift(list(drifts.values()), knows_labels)
    typed_in = iter(_measured([note for note in notes if note.hz == _NO_HZ], pitch, tuning_hz))
    # A note that was typed in is as loud as the others, and not at full scale.
    levels = [row["loudness_db"] for row in rows if row.get("loudness_db") is not None]
    usual_db = float(median(levels or [0]))

    def settled(index: int, note: Note) -> Note:
        if note.hz == _NO_HZ:
            note = next(typed_in)
        cents = cents_from_label(note.hz, note.midi, tuning_hz)
        return replace(
            note,
            cents=cents if abs(cents - note.cents) > _STALE_CENTS else note.cents,
            loudness_db=usual_db if rows[index].get("loudness_db") is None else note.loudness_db,
            edited=note.edited
            or abs(drifts.get(index, by_tuning) - by_tuning) > _STALE_CENTS
            or (saved is not None and _is_changed(note, saved[index])),
        )

    return [settled(index, note) for index, note in enumerate(notes)]
