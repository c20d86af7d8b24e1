"""Whatever a file or a result holds, in one shape. A file's content says its kind, not its name."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import numpy as np

from jondo._errors import FormatError
from jondo._readers.content import HEAD, MIDI_MARK, as_text, read_content
from jondo._readers.delimited import read_table
from jondo._readers.midi import read_midi
from jondo._readers.notes import holds_notes, notes_of, without_tuning
from jondo._readers.pitch import curve_of
from jondo._readers.svl import read_layers
from jondo._units import Floats, to_midi

if TYPE_CHECKING:
    from jondo._result import Result

Kind = Literal["notes", "pitch"]


@dataclass(frozen=True)
class Annotation:
    """None stands for what is not there."""

    notes: Floats | None = None  # rows of onset, duration and MIDI pitch, as finely as it is known
    labels: Floats | None = None  # the same in whole semitones, where both are known
    pitch: tuple[Floats, Floats] | None = None  # times and Hz; 0 or less where unvoiced

    def rows(self, as_sung: bool) -> Floats | None:
        return self.notes if as_sung or self.labels is None else self.labels


def annotation_of(result: "Result") -> Annotation:
    rows = np.array([(n.onset, n.duration, n.midi, n.hz) for n in result.notes], dtype=np.float64)
    rows = rows.reshape(-1, 4)
    sung = np.column_stack([rows[:, :2], to_midi(rows[:, 3])])
    return Annotation(sung, rows[:, :3], (result.pitch.times, result.pitch.hz.astype(np.float64)))


def _layers(path: Path, content: bytes, wanted: Kind | None) -> Annotation:
    layers = read_layers(path, as_text(content))
    notes = None if wanted == "pitch" else layers.notes()
    points = None if wanted == "notes" else layers.pitch()
    pitch = None
    if points is not None:
        pitch = curve_of(points) if len(points) else (np.empty(0), np.empty(0))
    return Annotation(None if notes is None else notes_of(notes), pitch=pitch)


def read_annotation(path: Path, wanted: Kind | None = None) -> Annotation:
    """With `wanted`, a table of the other kind is an error and other layers are passed over."""
    content = read_content(path)
    if content.startswith(MIDI_MARK):
        return Annotation(*read_midi(path, content))
    start = as_text(content).read(HEAD).lstrip()
    if not start and path.suffix.lower() in (".mid", ".midi", ".svl", ".json"):
        raise FormatError(f"{path}: is empty")  # only a table says "no notes" that way
    if start.startswith("{") or path.suffix.lower() == ".json":
        from jondo._formats import load

        return annotation_of(load(path))
    if start.startswith("<"):
        return _layers(path, content, wanted)
    table = read_table(path, as_text(content))
    rows = without_tuning(table)
    if wanted == "notes" or (wanted is None and holds_notes(rows)):
        return Annotation(notes_of(rows))
    if len(table) and holds_notes(rows):
        raise table.error("holds notes, not a pitch curve, which has the columns time,hz")
    return Annotation(pitch=curve_of(table))
