"""A person's notes, from a file, a result or rows: one melody, in order, with whole labels."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from jondo._base.errors import FormatError, JondoError, OptionError
from jondo._base.units import Floats
from jondo._core import MAX_HOURS
from jondo._document.result import Result
from jondo._formats.annotation import Annotation, annotation_of, read_annotation
from jondo._formats.notes_csv import OVERLAP_S, nearest_labels

NotesInput = str | os.PathLike[str] | Result | ArrayLike

LATE_S = 0.05  # decoders differ by this much on where a lossy file ends
EXACT_S = 1e-9


@dataclass(frozen=True, eq=False)
class GivenNotes:
    name: str  # for messages
    is_file: bool
    rows: Floats  # onset, duration and label
    annotation: Annotation  # all that was read, note for note with `rows`

    def error(self, cause: str, note: int) -> JondoError:
        lines = self.annotation.lines
        place = f"note {note + 1}" if lines is None else f"line {lines[note]}"
        return (FormatError if self.is_file else OptionError)(f"{self.name}, {place}: {cause}")

    def within(self, duration: float) -> Floats:
        """The rows, if they fit a recording of that length."""
        onsets, ends = self.rows[:, 0], self.rows[:, 0] + self.rows[:, 1]
        if (late := (onsets >= duration) | (ends > duration + LATE_S)).any():
            note = int(late.argmax())
            raise self.error(
                f"the note from {onsets[note]:.3f} to {ends[note]:.3f} s runs past the end of the "
                f"recording, at {duration:.3f} s: are these the notes of another?",
                note,
            )
        rows = self.rows.copy()
        rows[:, 1] = np.where(ends > duration + EXACT_S, duration - onsets, rows[:, 1])
        return rows


def note_rows(source: object, name: str) -> Floats:
    """A caller's own rows of onset, duration and MIDI pitch."""
    try:
        rows = np.array([*source] if isinstance(source, Iterator) else source, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        rows = np.zeros(1)
    if rows.shape != (0,) and (rows.ndim != 2 or rows.shape[1] != 3):
        raise OptionError(f"{name} must be a path, a Result, or rows of (onset, duration, midi)")
    rows = rows.reshape(-1, 3)
    longest = MAX_HOURS * 3600
    for column, what, valid in (
        (0, "onsets are in seconds, from 0", (rows[:, 0] >= 0) & (rows[:, 0] <= longest)),
        (1, "durations are in seconds, above 0", (rows[:, 1] > 0) & (rows[:, 1] <= longest)),
        (2, "MIDI pitches are from 0 to 127", (rows[:, 2] >= 0) & (rows[:, 2] <= 127)),
    ):
        if not valid.all():
            note = int(valid.argmin())
            raise OptionError(f"{name}, note {note + 1}: {what}, not {rows[note, column]:g}")
    return rows


def _annotation(source: NotesInput, tuning_hz: float | None) -> Annotation:
    if isinstance(source, str | os.PathLike):
        return read_annotation(Path(source), "notes", tuning_hz=tuning_hz)
    if isinstance(source, Result):
        return annotation_of(source)
    return Annotation(note_rows(source, "notes"))


def _as_melody(given: GivenNotes) -> Floats:
    """The rows, less the overlaps that come from rounding."""
    onsets, durations, _ = given.rows.T
    lines = given.annotation.lines  # a table's rows were sorted as they were read
    listed = np.arange(len(onsets)) if lines is None else np.argsort(lines)
    if (early := np.diff(onsets[listed]) < 0).any():
        before, note = listed[early.argmax() :][:2]
        raise given.error(
            f"the notes are out of order: this one starts at {onsets[note]:.3f} s, and the one "
            f"before it at {onsets[before]:.3f} s. Mend its onset, or sort them by onset",
            note,
        )
    room = np.diff(onsets, append=np.inf)
    if (overlaps := (durations > room + OVERLAP_S) | (room < 0.001)).any():
        note = int(overlaps.argmax())
        more = f" ({overlaps.sum()} notes overlap the next)" if overlaps.sum() > 1 else ""
        raise given.error(
            f"the note at {onsets[note]:.3f} s lasts until {onsets[note] + durations[note]:.3f} s, "
            f"and overlaps the next, at {onsets[note + 1]:.3f} s: shorten it{more}",
            note,
        )
    rows = given.rows.copy()
    rows[:, 1] = np.where(durations > room + EXACT_S, room, durations)
    return rows


def check_notes(source: NotesInput, tuning_hz: float | None = None) -> GivenNotes:
    """`tuning_hz` is the recording's, where that is already known."""
    return as_given(source, _annotation(source, tuning_hz), tuning_hz)


def as_given(
    source: NotesInput, annotation: Annotation, tuning_hz: float | None = None
) -> GivenNotes:
    is_file = isinstance(source, str | os.PathLike)
    name = str(source) if is_file else "notes"
    rows = annotation.rows(as_sung=False)
    if rows is None:
        raise FormatError(f"{name}: holds no notes")
    labelled = np.column_stack([rows[:, :2], nearest_labels(rows[:, 2], tuning_hz)])
    given = GivenNotes(name, is_file, labelled, annotation)
    return replace(given, rows=_as_melody(given))
