"""Whatever a file or a result holds, in one shape. A file's content says its kind, not its name."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from jondo._base.errors import FormatError
from jondo._base.units import CONCERT_A4_HZ, Floats, to_hz, to_midi
from jondo._document.result import Result
from jondo._formats import table_csv
from jondo._formats.content import HEAD, MIDI_MARK, as_text, read_content, within_memory
from jondo._formats.delimited.reader import read_table
from jondo._formats.delimited.table import Table
from jondo._formats.json_file.reader import read as read_result
from jondo._formats.midi.reader import read_midi
from jondo._formats.notes_csv import holds_notes, notes_of, without_tuning
from jondo._formats.pitch_csv import curve_of
from jondo._formats.svl.reader import read_layers

Kind = Literal["notes", "pitch"]


@dataclass(frozen=True)
class Annotation:
    """None stands for what is not there."""

    notes: Floats | None = None  # rows of onset, duration and MIDI pitch, as finely as it is known
    labels: Floats | None = None  # the same in whole semitones, where both are known
    pitch: tuple[Floats, Floats] | None = None  # times and Hz; 0 or less where unvoiced
    lines: NDArray[np.int64] | None = None  # of each note, in a table
    # Further fields of `Note`, with a value for each note: NaN where the file has none.
    details: dict[str, Floats] = field(default_factory=dict)
    tuning_hz: float | None = None  # of the labels, where the file says
    result: Result | None = None  # where the file is one

    def rows(self, as_sung: bool) -> Floats | None:
        return self.notes if as_sung or self.labels is None else self.labels


def annotation_of(result: Result) -> Annotation:
    rows = np.array([(n.onset, n.duration, n.midi, n.hz) for n in result.notes], dtype=np.float64)
    rows = rows.reshape(-1, 4)
    sung = np.column_stack([rows[:, :2], to_midi(rows[:, 3])])
    pitch = (result.pitch.times, result.pitch.hz.astype(np.float64)) if result._has_curve else None
    return Annotation(sung, rows[:, :3], pitch, tuning_hz=result.tuning_hz, result=result)


def _table_notes(table: Table) -> Annotation:
    if not table_csv.is_ours(table):
        notes, rows = notes_of(table)
        return Annotation(notes, lines=rows.lines)
    tuning_hz = table_csv.tuning_of(table)
    table_csv.settle_labels(table)
    labels, rows = notes_of(table)
    hz = table_csv.sung_hz(rows)
    hz = np.where(np.isnan(hz), to_hz(labels[:, 2], tuning_hz or CONCERT_A4_HZ), hz)
    sung = np.column_stack([labels[:, :2], to_midi(hz)])
    return Annotation(sung, labels, None, rows.lines, table_csv.details_of(rows), tuning_hz)


def _layers(path: Path, content: bytes, wanted: Kind | None) -> Annotation:
    layers = read_layers(path, as_text(content))
    notes = None if wanted == "pitch" else layers.notes()
    points = None if wanted == "notes" else layers.pitch()
    pitch = None
    if points is not None:
        pitch = curve_of(points) if len(points) else (np.empty(0), np.empty(0))
    return Annotation(None if notes is None else notes_of(notes)[0], pitch=pitch)


def read_annotation(path: Path, wanted: Kind | None = None) -> Annotation:
    """With `wanted`, a table of the other kind is an error and other layers are passed over."""
    with within_memory(path):
        return _read(path, read_content(path), wanted)


def _read(path: Path, content: bytes, wanted: Kind | None) -> Annotation:
    if content.startswith(MIDI_MARK):
        sung, labels, loudness_db = read_midi(path, content)
        return Annotation(sung, labels, details={"loudness_db": loudness_db})
    start = as_text(content).read(HEAD).lstrip()
    if not start and path.suffix.lower() in (".mid", ".midi", ".svl", ".json"):
        raise FormatError(f"{path}: is empty")  # only a table says "no notes" that way
    if start.startswith("{") or path.suffix.lower() == ".json":
        return annotation_of(read_result(path, content))
    if start.startswith("<"):
        return _layers(path, content, wanted)
    table = read_table(path, as_text(content))
    rows = without_tuning(table)
    if wanted == "notes" or (wanted is None and holds_notes(rows)):
        return _table_notes(rows)
    if len(table) and holds_notes(rows):
        raise table.error("holds notes, not a pitch curve, which has the columns time,hz")
    return Annotation(pitch=curve_of(table))


def read_pitch(path: str | os.PathLike[str]) -> tuple[Floats, Floats]:
    """Rising times (s), and the pitch at each (Hz, 0 where unvoiced)."""
    pitch = read_annotation(Path(path), "pitch").pitch
    if pitch is None:
        raise FormatError(f"{path}: holds no pitch curve")
    return pitch[0], np.maximum(pitch[1], 0)


def read_notes(path: str | os.PathLike[str]) -> Floats:
    """Rows of onset (s), duration (s) and MIDI pitch, which may be fractional, in order of time."""
    notes = read_annotation(Path(path), "notes").notes
    if notes is None:
        raise FormatError(f"{path}: holds no notes")
    return notes
