"""A result from a note file by itself, with no recording to analyse."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.errors import FormatError
from jondo._base.units import CONCERT_A4_HZ, Floats, cents_from_label, to_hz
from jondo._document.notes import padded
from jondo._document.result import Note, Pitch, Result, notes_from_core
from jondo._formats.annotation import read_annotation, read_pitch
from jondo._formats.content import bare_name, is_transcription
from jondo._formats.frames import to_frames
from jondo._formats.given_form import with_own_form
from jondo._formats.given_notes import GivenNotes, NotesInput, as_given, check_notes

SAMPLE_RATE = 44100  # for the formats that count time in samples
WITH_A_CURVE = (".svl", ".sv", ".ton", ".jams")


def _tuning_hz(given: GivenNotes, sung: Floats) -> float:
    if given.annotation.tuning_hz or not len(sung):
        return given.annotation.tuning_hz or CONCERT_A4_HZ
    sharp = np.clip(np.median(sung - given.rows[:, 2]), -2, 2)
    return round(float(to_hz(69 + sharp)), 2)


def _as_written(given: GivenNotes, sung: Floats, tuning_hz: float) -> list[Note]:
    notes = []
    for index, (onset, duration, midi) in enumerate(given.rows.tolist()):
        details: dict[str, Any] = {
            name: float(values[index])
            for name, values in given.annotation.details.items()
            if not np.isnan(values[index])
        }
        details["edited"] = bool(details.get("edited"))
        if not (details.get("vibrato_rate_hz") and details.get("vibrato_extent_cents")):
            details |= {"vibrato_rate_hz": None, "vibrato_extent_cents": None}
        hz = float(to_hz(sung[index]))
        cents = cents_from_label(hz, int(midi), tuning_hz)
        notes.append(Note(onset, duration, int(midi), hz, cents=cents, **details))
    # A row that was typed in is as loud as the others, and not at full scale.
    unknown = np.isnan(given.annotation.details.get("loudness_db", np.zeros(0)))
    if not unknown.all():
        usual = float(np.nanmedian(given.annotation.details["loudness_db"]))
        notes = [
            replace(n, loudness_db=usual) if u else n for n, u in zip(notes, unknown, strict=True)
        ]
    return notes


def _with_measures(given: GivenNotes, written: list[Note], measured: list[Note]) -> list[Note]:
    """The notes as measured on the file's curve. A pitch as sung that the file states is kept."""
    found = given.annotation
    if found.cells is not None:
        is_stated = ~np.isnan(found.cells[:, -1])
    else:  # Tony's notes have their own pitch, where whole numbers would be labels.
        is_stated = np.full(len(written), found.notes is not None and (found.notes[:, 2] % 1).any())
    notes = []
    for own, note, keeps_pitch in zip(written, measured, is_stated, strict=True):
        note = replace(note, loudness_db=0.0, edited=False, confidence=own.confidence)
        notes.append(replace(note, hz=own.hz, cents=own.cents) if keeps_pitch else note)
    return notes


def from_notes(path: Path, track: str | int | None = None) -> Result:
    """What a note file says, or the result that it is. It ends with its last note."""
    annotation = read_annotation(path, "notes", track=track)
    if annotation.result:
        return annotation.result
    given = as_given(path, annotation)
    if not len(given.rows) and not is_transcription(path):
        raise FormatError(f"{path}: is empty")
    curve = np.zeros(0, np.float32)
    if path.suffix.lower() in WITH_A_CURVE:
        with suppress(FormatError):
            curve = to_frames(*read_pitch(path))
    return with_own_form(_from_given(given, curve, bare_name(path)), str(path), given.annotation)


def from_rows(rows: NotesInput, title: str) -> Result:
    """The same for rows of onset, duration and MIDI pitch."""
    return _from_given(check_notes(rows), np.zeros(0, np.float32), title)


def _from_given(given: GivenNotes, curve: NDArray[np.float32], title: str) -> Result:
    form_end = given.annotation.form.end if given.annotation.form else 0
    duration = min(max(given.end, form_end, len(curve) / _core.FRAME_RATE), _core.MAX_HOURS * 3600)
    rows = given.within(duration)
    frames = int(np.ceil(round(duration * _core.FRAME_RATE, 6)))
    curve = padded(curve, frames)
    sung = rows[:, 2] if given.annotation.notes is None else given.annotation.notes[:, 2]
    tuning_hz = _tuning_hz(given, sung)
    found = _core.measure_notes(rows, curve, tuning_hz)
    notes = _as_written(given, sung, tuning_hz)
    if curve.any():
        notes = _with_measures(given, notes, notes_from_core(found))
    from_a = np.bincount((rows[:, 2].astype(int) - 9) % 12, rows[:, 1], minlength=12)
    return Result(
        notes=notes,
        pitch=Pitch(np.arange(frames) / _core.FRAME_RATE, curve),
        tuning_hz=tuning_hz,
        channel="mix",
        duration=duration,
        sample_rate=SAMPLE_RATE,
        source=None,
        options={},
        onset_cues=found["cues"],
        phrases=found["phrases"],
        pitch_classes=(from_a / (from_a.sum() or 1)).tolist(),
        curves={},
        tonic=found["tonic"],
        mode=found["mode"],
        given=("notes", "pitch") if curve.any() else ("notes",),
        _title=title,
    )
