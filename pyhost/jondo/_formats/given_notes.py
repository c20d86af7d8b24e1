"""A person's notes, from a file, a result or rows: one melody, in order, with whole labels."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jondo._audio import warn_caller
from jondo._base.errors import FormatError, JondoError, OptionError
from jondo._base.units import Floats
from jondo._core import MAX_HOURS
from jondo._document.result import Result
from jondo._formats.annotation import Annotation, annotation_of, read_annotation
from jondo._formats.notes_csv import OVERLAP_S, nearest_labels
from jondo._formats.overlaps import chords, duplicates, held_notes
from jondo._formats.pitch_cells import Flags
from jondo._formats.tracks import TrackChoice

NotesInput = str | os.PathLike[str] | Result | ArrayLike

LATE_S = 0.05  # decoders differ by this much on where a lossy file ends
EXACT_S = 1e-9


@dataclass(frozen=True, eq=False)
class GivenNotes:
    name: str  # for messages
    is_file: bool
    rows: Floats  # onset, duration and label
    annotation: Annotation  # all that was read, note for note with `rows`
    numbers: NDArray[np.intp] | None = None  # each note's index as given, if some were left out

    @property
    def end(self) -> float:
        """When the last note ends, in seconds; 0 with no notes."""
        return float(self.rows[:, :2].sum(axis=1).max(initial=0))

    def place(self, note: int) -> str:
        lines = self.annotation.lines
        number = note if self.numbers is None else self.numbers[note]
        return f"{self.name}, " + (f"note {number + 1}" if lines is None else f"line {lines[note]}")

    def error(self, cause: str, note: int) -> JondoError:
        return (FormatError if self.is_file else OptionError)(f"{self.place(note)}: {cause}")

    def warn(self, what: str, notes: Flags) -> None:
        """With how many notes it concerns, and the place of the first."""
        if notes.any():
            warn_caller(f"{self.place(int(notes.argmax()))}: {what}: {notes.sum()}")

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


def _annotation(source: NotesInput, tuning_hz: float | None, track: TrackChoice) -> Annotation:
    if isinstance(source, str | os.PathLike):
        return read_annotation(Path(source), "notes", track=track, tuning_hz=tuning_hz)
    if isinstance(source, Result):
        return annotation_of(source)
    return Annotation(note_rows(source, "notes"))


def _without_duplicates(given: GivenNotes) -> GivenNotes:
    repeated = duplicates(given.rows)
    if not repeated.any():
        return given
    given.warn("notes that repeat another exactly are left out", repeated)
    kept = ~repeated
    annotation = given.annotation.only(kept)
    return replace(
        given, rows=given.rows[kept], annotation=annotation, numbers=np.flatnonzero(kept)
    )


def _check_order(given: GivenNotes) -> None:
    onsets, lines = given.rows[:, 0], given.annotation.lines  # a file's rows were sorted as read
    listed = (
        np.arange(len(onsets)) if lines is None or given.annotation.any_order else np.argsort(lines)
    )
    if (early := np.diff(onsets[listed]) < 0).any():
        before, note = listed[early.argmax() :][:2]
        raise given.error(
            f"the notes are out of order: this one starts at {onsets[note]:.3f} s, and the one "
            f"before it at {onsets[before]:.3f} s. Mend its onset, or sort them by onset",
            note,
        )


def _check_one_voice(given: GivenNotes) -> None:
    for wrong, what in (
        (chords(given.rows), "starts together with the next, as in a chord"),
        (held_notes(given.rows), "is held through the next, as in an accompaniment"),
    ):
        if wrong.any():
            note = int(wrong.argmax())
            more = f" ({wrong.sum()} notes do)" if wrong.sum() > 1 else ""
            advice = "a melody has one note at a time, so keep only the voice's"
            raise given.error(
                f"the note at {given.rows[note, 0]:.3f} s {what}{more}: {advice}", note
            )


def _as_melody(given: GivenNotes) -> GivenNotes:
    """Each note ends where the next starts, at the latest."""
    given = _without_duplicates(given)
    _check_order(given)
    _check_one_voice(given)
    onsets, durations, labels = given.rows.T
    room = np.diff(onsets, append=np.inf)
    legato = durations > room + OVERLAP_S + EXACT_S
    given.warn("notes that overlap the next are ended where it starts", legato)
    durations = np.where(durations > room + EXACT_S, room, durations)
    return replace(given, rows=np.column_stack([onsets, durations, labels]))


def check_notes(
    source: NotesInput, tuning_hz: float | None = None, track: TrackChoice = None
) -> GivenNotes:
    """`tuning_hz` is the recording's, where that is already known."""
    return as_given(source, _annotation(source, tuning_hz, track), tuning_hz)


def as_given(
    source: NotesInput, annotation: Annotation, tuning_hz: float | None = None
) -> GivenNotes:
    is_file = isinstance(source, str | os.PathLike)
    name = str(source) if is_file else "notes"
    rows = annotation.rows(as_sung=False)
    if rows is None:
        raise FormatError(f"{name}: holds no notes")
    labelled = np.column_stack([rows[:, :2], nearest_labels(rows[:, 2], tuning_hz)])
    return _as_melody(GivenNotes(name, is_file, labelled, annotation))
