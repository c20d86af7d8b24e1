"""Putting other notes into a result, with no sound to measure them on but its curve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

import jondo._core as _core
from jondo._base.units import Floats, cents_from_label
from jondo._document.phrases import find_phrases
from jondo._document.result import Note, Pitch, Result, cues, notes_from_core
from jondo._document.spans import EXACT_S, Interval, outside, overlapping, united

SAME_TIME_S = 0.004  # as in the core: other programs round their times
_SHORTEST_REMNANT_S = 0.05  # of a note that another has cut into

CuedNote = tuple[Note, str]


def rows_of(notes: Sequence[Note]) -> Floats:
    """Onset, duration and label."""
    return np.array([(n.onset, n.duration, n.midi) for n in notes], np.float64).reshape(-1, 3)


def cued(result: Result) -> list[CuedNote]:
    return list(zip(result.notes, cues(result), strict=True))


def _with_cued(result: Result, notes: Sequence[CuedNote]) -> Result:
    plain = [note for note, _ in notes]
    phrases = find_phrases(result.pitch.hz, plain)
    return replace(result, notes=plain, onset_cues=[cue for _, cue in notes], phrases=phrases)


def _snapped(times: Floats, known: Floats, tolerance_s: float) -> Floats:
    """Each at the nearest known time, if that is so near that the difference is rounding."""
    if not len(known):
        return times
    nearest = known[np.searchsorted((known[1:] + known[:-1]) / 2, times)]
    return np.where(np.abs(nearest - times) <= tolerance_s, nearest, times)


def with_rows(result: Result, rows: Floats, tolerance_s: float = SAME_TIME_S) -> Result:
    """A note that was there stays as it is. Any other is measured, and marked as edited."""
    old = rows_of(result.notes)
    edges = np.unique([old[:, 0], old[:, 0] + old[:, 1]])
    starts, ends = _snapped(np.array([rows[:, 0], rows[:, 0] + rows[:, 1]]), edges, tolerance_s)
    snapped = np.column_stack([starts, ends - starts, rows[:, 2]])
    rows = np.where((ends - starts > EXACT_S)[:, None], snapped, rows)
    found = _core.measure_notes(rows, result.pitch.hz, result.tuning_hz)
    known = {signature(note): (note, cue) for note, cue in cued(result)}
    middles = old[:, 0] + old[:, 1] / 2
    notes = []
    for note, cue in zip(notes_from_core(found), found["cues"], strict=True):
        if signature(note) in known:
            notes.append(known[signature(note)])
            continue
        # The level is not stored, so a new note is as loud as the one that lay nearest.
        apart = np.abs(middles - note.onset - note.duration / 2)
        loudness_db = result.notes[apart.argmin()].loudness_db if len(old) else 0.0
        notes.append(
            (replace(note, duration=round(note.duration, 9), loudness_db=loudness_db), cue)
        )
    return _with_cued(result, notes)


def signature(note: Note) -> tuple[int, int, int]:
    """The same for two notes that are written alike: times to 0.1 ms, and the label."""
    # The offset keeps whole and half milliseconds away from where rounding could go either way.
    return int(note.onset * 1e4 + 0.377), int((note.onset + note.duration) * 1e4 + 0.377), note.midi


def with_notes_in(
    result: Result, stretches: Sequence[Interval], notes: Sequence[CuedNote]
) -> Result:
    """With `notes` in place of whatever lay under them, or in the stretches."""
    holes = united([*stretches, *(note._span for note, _ in notes)])
    kept = []
    for note, cue in cued(result):
        if not overlapping(holes, *note._span):
            kept.append((note, cue))
            continue
        for start, end in outside([note._span], holes):
            if end - start >= min(_SHORTEST_REMNANT_S, 0.8 * note.duration):
                kept.append((replace(note, onset=start, duration=end - start), cue))
    # A browser's decoder may have found the recording a little longer.
    for note, cue in (it for it in notes if it[0].onset < result.duration):
        if note._span[1] > result.duration + EXACT_S:
            note = replace(note, duration=result.duration - note.onset)
        kept.append((on_tuning(note, result.tuning_hz), cue))
    return _with_cued(result, sorted(kept, key=lambda it: it[0].onset))


def on_tuning(note: Note, tuning_hz: float) -> Note:
    cents = cents_from_label(note.hz, note.midi, tuning_hz)
    return note if abs(cents - note.cents) < 0.01 else replace(note, cents=cents)


def with_tuning(result: Result, tuning_hz: float, semitones: int = 0) -> Result:
    """The labels move by `semitones`, and the pitches as sung stay."""
    if (tuning_hz, semitones) == (result.tuning_hz, 0):
        return result
    moved = (replace(note, midi=note.midi + semitones) for note in result.notes)
    return replace(
        result,
        tuning_hz=tuning_hz,
        notes=[on_tuning(note, tuning_hz) for note in moved],
        pitch_classes=np.roll(result.pitch_classes, semitones).tolist(),
    )


def padded(curve: Floats, frames: int) -> Floats:
    return np.pad(curve[:frames], (0, max(frames - len(curve), 0)))


def with_curve(result: Result, hz: Floats) -> Result:
    """The notes over which the curve changes keep their labels, and are measured again."""
    hz = padded(hz, len(result.pitch.hz)).astype(np.float32)
    changed = changed_stretches(result.pitch.hz, hz)
    found = notes_from_core(_core.measure_notes(rows_of(result.notes), hz, result.tuning_hz))
    notes = [
        (
            replace(new, confidence=old.confidence, loudness_db=old.loudness_db, edited=old.edited),
            cue,
        )
        if overlapping(changed, *old._span)
        else (old, cue)
        for (old, cue), new in zip(cued(result), found, strict=True)
    ]
    return _with_cued(replace(result, pitch=Pitch(result.pitch.times, hz)), notes)


def changed_stretches(curve: Floats, other: Floats) -> list[Interval]:
    differs = curve != padded(other, len(curve))
    edges = np.flatnonzero(np.diff(differs, prepend=False, append=False)) / _core.FRAME_RATE
    return [(start, end) for start, end in edges.reshape(-1, 2).tolist()]


def lengthened(result: Result, duration: float) -> Result:
    """For notes with no recording, which end wherever a person ends them."""
    if duration <= result.duration:
        return result
    frames = int(np.ceil(round(duration * _core.FRAME_RATE, 6)))
    hz = padded(result.pitch.hz, frames).astype(np.float32)
    return replace(result, duration=duration, pitch=Pitch(np.arange(frames) / _core.FRAME_RATE, hz))
