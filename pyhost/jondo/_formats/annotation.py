"""Whatever a file or a result holds, in one shape. A file's content says its kind, not its name."""

import os
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from jondo._audio.lesson_archive import is_lesson
from jondo._base.errors import FormatError
from jondo._base.units import Floats, to_midi
from jondo._document.result import Result
from jondo._formats import table_csv
from jondo._formats.content import (
    HEAD,
    MIDI_MARK,
    as_text,
    read_content,
    score_error,
    within_memory,
)
from jondo._formats.delimited.reader import read_table
from jondo._formats.jams_reader import is_jams, read_jams
from jondo._formats.json_file.reader import read as read_result
from jondo._formats.lesson_file import read_lesson
from jondo._formats.midi.reader import read_midi
from jondo._formats.notes_csv import holds_notes, nearest_labels, without_tuning
from jondo._formats.parsed import Annotation, Kind, ReadRequest
from jondo._formats.pitch_cells import Baseline
from jondo._formats.pitch_csv import curve_of
from jondo._formats.praat import is_praat, read_praat
from jondo._formats.svl.annotation import read_svl
from jondo._formats.tracks import TrackChoice, check_track

__all__ = ["Annotation", "Kind", "annotation_of", "read_annotation", "read_notes", "read_pitch"]

# Only a table says "no notes" by being empty.
NEVER_EMPTY = (
    ".mid",
    ".midi",
    ".svl",
    ".json",
    ".jams",
    ".textgrid",
    ".pitchtier",
    ".musicxml",
    ".mxl",
)


def annotation_of(result: Result) -> Annotation:
    rows = np.array([(n.onset, n.duration, n.midi, n.hz) for n in result.notes], dtype=np.float64)
    rows = rows.reshape(-1, 4)
    sung = np.column_stack([rows[:, :2], to_midi(rows[:, 3])])
    pitch = (result.pitch.times, result.pitch.hz.astype(np.float64)) if result._has_curve else None
    return Annotation(sung, rows[:, :3], pitch, tuning_hz=result.tuning_hz, result=result)


def read_annotation(
    path: Path,
    wanted: Kind | None = None,
    *,
    baseline: Baseline | None = None,
    track: TrackChoice = None,
    tuning_hz: float | None = None,
) -> Annotation:
    """With `wanted`, a table of the other kind is an error and other layers are passed over.

    `baseline` is what the file said before, which shows the cells that a person has changed.
    Without one, the recording's `tuning_hz` helps to tell. `track` picks among several melodies.
    """
    request = ReadRequest(wanted, baseline, check_track(track), tuning_hz)
    if is_lesson(path):
        return annotation_of(read_lesson(path).result)
    with within_memory(path):
        found = _read(path, read_content(path), request)
    if baseline and found.notes is not None and found.labels is None:
        labels = nearest_labels(found.notes[:, 2], baseline.tuning_hz)
        return replace(found, labels=np.column_stack([found.notes[:, :2], labels]))
    return found


def _read(path: Path, content: bytes, request: ReadRequest) -> Annotation:
    if content.startswith(MIDI_MARK):
        sung, labels, loudness_db = read_midi(path, content, request.track)
        return Annotation(sung, labels, details={"loudness_db": loudness_db})
    start = as_text(content).read(HEAD).lstrip()
    suffix = path.suffix.lower()
    if not start and suffix in NEVER_EMPTY:
        raise FormatError(f"{path}: is empty")
    if start.startswith("{") or suffix in (".json", ".jams"):
        if is_jams(path, start, content):
            return read_jams(path, as_text(content).read(), request)
        return annotation_of(read_result(path, content))
    if start.startswith("<"):
        if re.search(r"<(!DOCTYPE\s+)?score-(part|time)wise", start):
            raise score_error(path)
        return read_svl(path, as_text(content), request)
    if is_praat(start):
        return read_praat(path, as_text(content).read(), request)
    table = read_table(path, as_text(content))
    if table_csv.lacks_its_header(table):
        table = read_table(path, as_text(content), table_csv.HEADER)
    rows = without_tuning(table)
    if request.wanted == "notes" or (request.wanted is None and holds_notes(rows)):
        return table_csv.read_notes(rows, request)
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
