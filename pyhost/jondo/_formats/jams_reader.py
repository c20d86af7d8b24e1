"""Notes and curves from anyone's JAMS, and the form from ours. The jams package is not needed."""

import json
import math
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from jondo._base.errors import FormatError, JondoWarning
from jondo._base.units import CONCERT_A4_HZ, Floats, to_hz
from jondo._document.notes import SAME_TIME_S
from jondo._document.spans import Span
from jondo._formats.delimited.header import Heading
from jondo._formats.delimited.table import Table
from jondo._formats.form_labels import NUMBERED, LabelledForm, text_of
from jondo._formats.notes_csv import notes_of
from jondo._formats.parsed import Annotation, ReadRequest, from_cells
from jondo._formats.pitch_cells import PitchCells, labels_since
from jondo._formats.pitch_csv import curve_of
from jondo._formats.tracks import Track, choose_track

NOTES = {"note_midi": "MIDI", "note_hz": "Hz", "pitch_midi": "MIDI"}  # the unit of each namespace
CURVES = ("pitch_contour", "pitch_hz")
# Each is told from the others by the "name" in its sandbox.
FORM_NAMESPACES = {
    "verses": "segment_open",
    "lines": "segment_open",
    "words": "lyrics",
    "syllables": "lyrics",
}
FIELDS = ("time", "duration", "value", "confidence")
CONFIDENCE = 3  # its column


@dataclass(frozen=True)
class _Part:
    """One of the file's annotations."""

    namespace: str
    name: str
    is_ours: bool
    table: Table  # of FIELDS


def is_jams(path: Path, head: str, content: bytes) -> bool:
    """For a file that is JSON. Its keys may come in any order."""
    if '"jondo-result"' in head:
        return False
    marked = b'"annotations"' in content and b'"file_metadata"' in content
    return path.suffix.lower() == ".jams" or (marked and b'"jondo-result"' not in content)


def _get(value: object, *keys: str) -> object:
    """None where the keys lead nowhere."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _number(value: object) -> float | None:
    """NaN for null, and None for anything else that is no number."""
    if isinstance(value, dict) and "frequency" in value:  # a point of a contour
        hz = _number(value["frequency"])
        return hz if hz is None or value.get("voiced", True) else -abs(hz)
    if isinstance(value, int | float) and not isinstance(value, bool) and not abs(value) > 1e18:
        return float(value)
    return math.nan if value is None else None


def _columns(data: object) -> list[list[Any]] | None:
    """JAMS lists observations one by one, or as a list for each field."""
    if isinstance(data, list):
        return [[_get(row, key) for row in data] for key in FIELDS]
    if not isinstance(data, dict) or not isinstance(times := data.get("time"), list):
        return None
    columns = [data.get(key, [None] * len(times)) for key in FIELDS]
    is_even = all(isinstance(column, list) and len(column) == len(times) for column in columns)
    return columns if is_even else None


def _is_ours(stored: object) -> bool:
    return str(_get(stored, "annotation_metadata", "annotation_tools")).startswith("jondo ")


def _spans(path: Path, name: str, stored: dict[str, Any]) -> list[Span]:
    columns = _columns(stored.get("data"))
    if columns is None:
        raise FormatError(f"{path}: the data of {name} are no list of times and values")
    spans = []
    for row, (time, duration, value, _) in enumerate(zip(*columns, strict=True), 1):
        start, length = _number(time), _number(duration)
        if start is None or length is None or not (start >= 0 and length >= 0):
            cause = "its time and duration must be seconds, from 0"
            raise FormatError(f"{path}, {name} observation {row}: {cause}")
        spans.append(
            Span(start, start + length, text_of(name, "" if value is None else str(value)))
        )
    return [it for it in spans if it.text or name in NUMBERED]


def _form(path: Path, annotations: list[Any]) -> LabelledForm | None:
    """In a file of ours, a person may add an annotation under one of the names."""
    layers = {
        name: _spans(path, name, stored)
        for stored in (reversed(annotations) if any(map(_is_ours, annotations)) else ())
        for name in FORM_NAMESPACES
        if _get(stored, "sandbox", "name") == name
        and _get(stored, "namespace") in FORM_NAMESPACES.values()
    }
    return LabelledForm(layers) if layers else None


def _part(path: Path, stored: dict[str, Any]) -> _Part:
    namespace = stored["namespace"]
    columns = _columns(stored.get("data"))
    if columns is None:
        raise FormatError(f"{path}: the data of {namespace} are no list of times and values")
    place = f"{namespace} observation"
    values = np.empty((len(columns[0]), len(FIELDS)))
    for index, (key, column) in enumerate(zip(FIELDS, columns, strict=True)):
        numbers = [_number(cell) for cell in column]
        if None in numbers and index != CONFIDENCE:  # which JAMS lets be anything
            row = numbers.index(None)
            cause = f"the {key} {column[row]!r:.40} is not a number"
            raise FormatError(f"{path}, {place} {row + 1}: {cause}")
        values[:, index] = np.array(numbers, float)
    pitch = Heading("pitch", NOTES.get(namespace, "Hz"), name="value")
    headings = [Heading("time"), Heading("duration"), pitch, Heading("other")]
    table = Table(path, values, np.arange(len(values)) + 1, headings, place=place)
    about = stored.get("annotation_metadata")
    names = _get(stored, "sandbox", "name"), _get(about, "annotator", "name")
    name = next((it for it in (*names, _get(about, "data_source")) if it), namespace)
    is_ours = _is_ours(stored)
    order = np.argsort(values[:, 0], kind="stable")
    return _Part(namespace, "jondo" if is_ours else str(name), is_ours, table.rows(order))


def _twin(part: _Part, parts: list[_Part]) -> _Part | None:
    """The note_hz annotation that gives the same notes' pitch as sung."""
    if part.namespace != "note_midi":
        return None
    for other in (
        it for it in parts if it.namespace == "note_hz" and it.name in (part.name, "note_hz")
    ):
        if part.is_ours or np.array_equal(part.table.values[:, :2], other.table.values[:, :2]):
            return other
    return None


def _sung_hz(notes: Floats, twin: _Part | None, request: ReadRequest) -> Floats:
    """For each note, the twin's pitch at its onset. NaN if it has none there."""
    if twin is None or not len(twin.table) or not len(notes):
        return np.full(len(notes), np.nan)
    sung, rows = notes_of(twin.table)
    at = np.searchsorted(sung[:, 0], notes[:, 0] - SAME_TIME_S).clip(max=len(sung) - 1)
    is_paired = np.abs(sung[at, 0] - notes[:, 0]) <= SAME_TIME_S
    if request.baseline:
        known = np.vstack([notes[:, :2], request.baseline.rows[:, :2]])
        times = {(onset, duration) for onset, duration in known.round(3).tolist()}
        moved = [tuple(row) not in times for row in sung[:, :2].round(3).tolist()]
        if any(moved):
            rows.warn(
                "the notes' times are those of note_midi: change them there", moved.index(True)
            )
    return np.where(is_paired, to_hz(sung[at, 2]), np.nan)


def _notes(
    path: Path, parts: list[_Part], tuning_hz: float | None, request: ReadRequest
) -> Annotation:
    twins = [_twin(part, parts) for part in parts]
    pairs = [
        (it, twin) for it, twin in zip(parts, twins, strict=True) if not any(it is t for t in twins)
    ]
    if not pairs:
        return Annotation()
    tracks = [Track(part.name, part.table.values[:, :3]) for part, _ in pairs]
    part, twin = pairs[choose_track(path, tracks, request.track, "note annotation")]
    notes, rows = notes_of(part.table)
    confidence = rows.values[:, CONFIDENCE]
    details = {"confidence": np.where((confidence >= 0) & (confidence <= 1), confidence, np.nan)}
    is_labelled = part.namespace == "note_midi" and not (notes[:, 2] % 1).any()
    if not is_labelled or not (twin or part.is_ours):
        return Annotation(notes, details=details)
    absent = np.full(len(notes), np.nan)
    hz = _sung_hz(notes, twin, request)
    said = PitchCells(rows, notes[:, :2], notes[:, 2], absent, hz, absent, absent)
    if baseline := request.baseline:
        found = from_cells(said, labels_since(said, baseline), baseline.tuning_hz)
    else:
        found = from_cells(said, notes[:, 2], tuning_hz)
        found = replace(found, unconfirmed=np.full(len(notes), part.is_ours))
    return replace(found, lines=None, details=details)


def _curve(path: Path, parts: list[_Part]) -> tuple[Floats, Floats] | None:
    filled = [part.table for part in parts if len(part.table)]
    if not filled:
        return (np.empty(0), np.empty(0)) if parts else None
    if len(filled) > 1:
        what = f"has {len(filled)} pitch curves, and the first is read"
        warnings.warn(f"{path}: {what}", JondoWarning, stacklevel=2)
    table = filled[0]
    return curve_of(replace(table, values=table.values[:, [0, 2]], headings=table.headings[::2]))


def read_jams(path: Path, text: str, request: ReadRequest) -> Annotation:
    try:
        stored = json.loads(text)
    except json.JSONDecodeError as error:
        raise FormatError(f"{path}, line {error.lineno}: the JSON is broken: {error.msg}") from None
    except (RecursionError, ValueError):
        raise FormatError(f"{path}: is nested too deeply, or has too long a number") from None
    annotations = _get(stored, "annotations")
    if not isinstance(annotations, list):
        raise FormatError(f"{path}: is not JAMS: it has no list of annotations")

    def parts(*namespaces: str) -> list[_Part]:
        return [_part(path, it) for it in annotations if _get(it, "namespace") in namespaces]

    found = Annotation()
    if request.wanted != "pitch":
        tuning_hz = _number(_get(stored, "sandbox", "tuning_hz")) or math.nan
        is_tuning = 0.8 < tuning_hz / CONCERT_A4_HZ < 1.2
        found = _notes(path, parts(*NOTES), tuning_hz if is_tuning else None, request)
        if not any(_get(it, "namespace") in CURVES for it in annotations):
            found = replace(found, unconfirmed=None)  # of notes alone, so nothing was measured
        found = replace(found, form=_form(path, annotations))
    if request.wanted == "notes":
        return found
    if found.notes is None:
        return replace(found, pitch=_curve(path, parts(*CURVES)))
    # A contour need not have a steady hop, or one voice. The notes are of use without it.
    with suppress(FormatError):
        found = replace(found, pitch=_curve(path, parts(*CURVES)))
    return found
