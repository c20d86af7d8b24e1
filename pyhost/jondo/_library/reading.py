"""What an export says now, as a result that differs from its snapshot only where the file does."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from jondo._base.errors import FormatError
from jondo._base.units import Floats, to_midi
from jondo._document.notes import SAME_TIME_S, lengthened, padded, rows_of, with_curve, with_rows
from jondo._document.result import Result
from jondo._formats.annotation import Annotation, read_annotation
from jondo._formats.frames import to_frames
from jondo._formats.given_form import with_columns
from jondo._formats.given_notes import as_given
from jondo._formats.pitch_cells import Baseline
from jondo._library.form_reading import with_form
from jondo._library.outputs import EDITABLE
from jondo._library.store import CELLS, with_keys

# Smaller changes come from saving again: a sequencer's ticks, or a spreadsheet's rounding.
_SAME_TIME_IN_TEXT_S = 0.00051
_SAME_HZ = 0.51
_LATE_FRAMES = 100  # trackers pad the end of a curve


def _baseline(snapshot: Result) -> Baseline:
    rows = rows_of(snapshot.notes)
    sung = to_midi([note.hz for note in snapshot.notes], snapshot.tuning_hz)
    cells = snapshot._other_keys.get(CELLS) or np.column_stack([rows[:, 2], rows[:, 2], sung])
    return Baseline(rows, np.array(cells, np.float64), snapshot.tuning_hz)


def _with_notes(snapshot: Result, path: Path, format: str, annotation: Annotation) -> Result:
    given = as_given(path, annotation, snapshot.tuning_hz)
    if snapshot.notes and not len(given.rows):
        raise FormatError(f"{path}: holds no notes: if you mean that, give it to --notes")
    if not snapshot._has_curve:
        snapshot = lengthened(snapshot, given.end)
    tolerance_s = SAME_TIME_S if format == "midi" else _SAME_TIME_IN_TEXT_S
    result = with_rows(snapshot, given.within(snapshot.duration), tolerance_s)
    if (cells := given.annotation.cells) is None:
        return result
    # A person who changed a name left the old number beside it, and may edit the file again.
    return with_keys(result, **{CELLS: np.where(np.isnan(cells), None, cells).tolist()})  # type: ignore[call-overload]


def _with_pitch(snapshot: Result, path: Path, points: tuple[Floats, Floats]) -> Result:
    old, hz = snapshot.pitch.hz, to_frames(*points)
    if hz[len(old) + _LATE_FRAMES :].any():
        raise FormatError(f"{path}: the curve runs past the end of the recording")
    hz = padded(hz, len(old))
    return with_curve(snapshot, np.where(np.abs(hz - old) > _SAME_HZ, hz, old))


def read_export(
    path: Path,
    format: str,
    snapshot: Result,
    *,
    is_its_own: bool = True,
    last_save: Result | None = None,
) -> Result:
    """For any editable format but JSON. `is_its_own`: the file was written from that snapshot."""
    parts = [part for part in EDITABLE[format] if part != "form"]
    annotation = read_annotation(
        path,
        None if len(parts) > 1 else "notes" if "notes" in parts else "pitch",
        baseline=_baseline(snapshot) if is_its_own else None,
    )
    result, form = snapshot, annotation.form if "form" in EDITABLE[format] else None
    if "pitch" in parts and annotation.pitch is not None and snapshot._has_curve:
        result = _with_pitch(result, path, annotation.pitch)
    elif (annotation.notes is None and form is None) or "notes" not in parts:
        raise FormatError(f"{path}: holds no {' or '.join(parts)}")
    if "notes" in parts and annotation.notes is not None:
        # The cells are held against the notes as they were written, before any new curve.
        result = _with_notes(result, path, format, annotation)
    if form:
        result = result if result._has_curve else lengthened(result, form.end)
        result = with_form(result, path, form, snapshot, last_save)
    elif annotation.columns and "form" in EDITABLE[format]:
        result = with_columns(result, str(path), annotation.columns, snapshot)
    return replace(result, curves={})
