"""Whatever a file or a result holds, in one shape. A file's content says its kind, not its name."""

import os
import warnings
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from jondo._base.errors import FormatError, JondoWarning
from jondo._base.units import CONCERT_A4_HZ, MIDI_A4, Floats, to_hz, to_midi
from jondo._document.result import Result
from jondo._formats import table_csv
from jondo._formats.content import HEAD, MIDI_MARK, as_text, read_content, within_memory
from jondo._formats.delimited.reader import read_table
from jondo._formats.delimited.table import Table
from jondo._formats.json_file.reader import read as read_result
from jondo._formats.midi.reader import read_midi
from jondo._formats.notes_csv import holds_notes, nearest_labels, notes_of, without_tuning
from jondo._formats.pitch_cells import Baseline, Flags, PitchCells, labels_since
from jondo._formats.pitch_csv import curve_of
from jondo._formats.redundancy import layer_tuning, settle_layer, settle_table
from jondo._formats.svl.reader import LABEL, Layers, read_layers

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
    # Where a file states each pitch several times: rows of the number, the name and the pitch as
    # sung, as MIDI numbers on the file's tuning. NaN where one is absent.
    cells: Floats | None = None
    # The notes whose pitch as sung may be a person's edit, which only the recording can tell.
    unconfirmed: Flags | None = None

    def rows(self, as_sung: bool) -> Floats | None:
        return self.notes if as_sung or self.labels is None else self.labels


@dataclass(frozen=True)
class _Request:
    """The arguments of `read_annotation`."""

    wanted: Kind | None
    baseline: Baseline | None
    track: str | int | None
    tuning_hz: float | None


def annotation_of(result: Result) -> Annotation:
    rows = np.array([(n.onset, n.duration, n.midi, n.hz) for n in result.notes], dtype=np.float64)
    rows = rows.reshape(-1, 4)
    sung = np.column_stack([rows[:, :2], to_midi(rows[:, 3])])
    pitch = (result.pitch.times, result.pitch.hz.astype(np.float64)) if result._has_curve else None
    return Annotation(sung, rows[:, :3], pitch, tuning_hz=result.tuning_hz, result=result)


def _from_cells(said: PitchCells, labels: Floats, tuning_hz: float | None) -> Annotation:
    on = tuning_hz or CONCERT_A4_HZ
    hz = np.where(np.isnan(said.hz), to_hz(labels, on), said.hz)
    return Annotation(
        np.column_stack([said.times, to_midi(hz)]),
        np.column_stack([said.times, labels]),
        lines=said.table.lines,
        tuning_hz=tuning_hz,
        cells=said.on(on),
    )


def _table_notes(table: Table, request: _Request) -> Annotation:
    baseline = request.baseline
    if not len(table) and (baseline or table.path.name.lower().endswith(".table.csv")):
        return Annotation(np.empty((0, 3)), np.empty((0, 3)), cells=np.empty((0, 3)))
    if not (table_csv.has_pitch_columns(table) if baseline else table_csv.is_ours(table)):
        notes, rows = notes_of(table)
        return Annotation(notes, lines=rows.lines)
    said = table_csv.read_cells(table)
    details = table_csv.details_of(said.table)
    if baseline:
        found = _from_cells(said, labels_since(said, baseline), baseline.tuning_hz)
        return replace(found, details=details)
    settled = settle_table(said, details["edited"] == 1, request.tuning_hz)
    details["edited"][settled.edited] = 1
    found = _from_cells(said, settled.labels, settled.tuning_hz)
    return replace(found, details=details, unconfirmed=settled.unconfirmed)


def _layer_curve(layers: Layers) -> tuple[Floats, Floats] | None:
    points = layers.pitch()
    if points is None:
        return None
    return curve_of(points) if len(points) else (np.empty(0), np.empty(0))


def _sung_under(notes: Floats, layers: Layers) -> Floats:
    """The curve's median under each note, as a MIDI number. NaN where there is none."""
    times, hz = np.empty((2, 0))
    with suppress(FormatError), warnings.catch_warnings():
        warnings.simplefilter("ignore", JondoWarning)  # the notes were asked for, not the curve
        times, hz = _layer_curve(layers) or (times, hz)
    times, midi = times[hz > 0], to_midi(hz[hz > 0])
    spans = np.searchsorted(times, np.cumsum(notes[:, :2], axis=1)).tolist()
    return np.array([np.median(midi[a:b]) if b > a else np.nan for a, b in spans])


def _layer_notes(layers: Layers, request: _Request) -> Annotation:
    layer, baseline = layers.notes(), request.baseline
    if layer is None:
        return Annotation()
    notes, rows = notes_of(layer.table)
    if not (layer.is_ours or baseline):
        return Annotation(notes, lines=rows.lines)
    values, names, absent = notes[:, 2], rows.values[:, LABEL], np.full(len(notes), np.nan)
    sung = absent if baseline else _sung_under(notes, layers)
    tuning_hz = baseline.tuning_hz if baseline else layer_tuning(values, names, sung)
    if tuning_hz is None and len(notes):
        return Annotation(notes, lines=rows.lines)
    on = tuning_hz or CONCERT_A4_HZ
    sharp = float(to_midi(on)) - MIDI_A4
    said = PitchCells(rows, notes[:, :2], values - sharp, names, absent, absent, absent)
    labels = labels_since(said, baseline) if baseline else settle_layer(said, sung - sharp, on)
    notes[:, 2] = np.where(np.rint(said.number) == labels, values, labels + sharp)
    return replace(_from_cells(said, labels, tuning_hz), notes=notes)


def _layers(path: Path, content: bytes, request: _Request) -> Annotation:
    layers = read_layers(path, as_text(content))
    found = Annotation() if request.wanted == "pitch" else _layer_notes(layers, request)
    return found if request.wanted == "notes" else replace(found, pitch=_layer_curve(layers))


def read_annotation(
    path: Path,
    wanted: Kind | None = None,
    *,
    baseline: Baseline | None = None,
    track: str | int | None = None,
    tuning_hz: float | None = None,
) -> Annotation:
    """With `wanted`, a table of the other kind is an error and other layers are passed over.

    `baseline` is what the file said before, which shows the cells that a person has changed.
    Without one, the recording's `tuning_hz` helps to tell. `track` picks among several melodies.
    """
    with within_memory(path):
        found = _read(path, read_content(path), _Request(wanted, baseline, track, tuning_hz))
    if baseline and found.notes is not None and found.labels is None:
        labels = nearest_labels(found.notes[:, 2], baseline.tuning_hz)
        return replace(found, labels=np.column_stack([found.notes[:, :2], labels]))
    return found


def _read(path: Path, content: bytes, request: _Request) -> Annotation:
    if content.startswith(MIDI_MARK):
        sung, labels, loudness_db = read_midi(path, content)
        return Annotation(sung, labels, details={"loudness_db": loudness_db})
    start = as_text(content).read(HEAD).lstrip()
    if not start and path.suffix.lower() in (".mid", ".midi", ".svl", ".json"):
        raise FormatError(f"{path}: is empty")  # only a table says "no notes" that way
    if start.startswith("{") or path.suffix.lower() == ".json":
        return annotation_of(read_result(path, content))
    if start.startswith("<"):
        return _layers(path, content, request)
    table = read_table(path, as_text(content))
    if table_csv.lacks_its_header(table):
        table = read_table(path, as_text(content), table_csv.HEADER)
    rows = without_tuning(table)
    if request.wanted == "notes" or (request.wanted is None and holds_notes(rows)):
        return _table_notes(rows, request)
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
