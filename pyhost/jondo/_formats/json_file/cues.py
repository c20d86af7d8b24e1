"""A saved result's cues, one for each note again if a person has added notes or removed some."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._document.notes import rows_of
from jondo._document.result import Note, Pitch
from jondo._formats.json_file.saved_notes import saved_notes, stored_cues

_MOST_STEPS = 5_000_000  # notes times removed notes: bounds the search's memory


def plain_cues(notes: list[Note]) -> list[str]:
    """What the notes themselves say of each onset: "phrase", "step" or "repeat"."""
    return list(_core.measure_notes(rows_of(notes), np.zeros(0, np.float32))["cues"])


def _sung_in(pitch: Pitch, start: float, end: float) -> NDArray[np.float32]:
    hz = pitch.hz[round(start * _core.FRAME_RATE) : round(end * _core.FRAME_RATE)]
    return hz[hz > 0]


def _aligned(cues: list[str], notes: list[Note], pitch: Pitch) -> list[str]:
    """For a file with no times for its cues, from which notes were removed.

    The cues to drop lie where singing has no note, and leave the rest most like the plain ones.
    """
    plain, removed = plain_cues(notes), len(cues) - len(notes)
    if removed < 0 or removed * len(notes) > _MOST_STEPS:
        return plain
    ends = [0, *(note.onset + note.duration for note in notes)]
    onsets = [*(note.onset for note in notes), len(pitch.hz) / _core.FRAME_RATE]
    stored = np.array([*cues, ""], dtype=object)
    # For each note, and the end: the best score with so many cues dropped before it.
    scores = [np.append(0, np.full(removed, -np.inf))]
    drops = []
    for index, gap in enumerate(zip(ends, onsets, strict=True)):
        sung_s = len(_sung_in(pitch, *gap)) / _core.FRAME_RATE
        dropping = np.append(-np.inf, np.maximum.accumulate(scores[-1])[:-1])
        dropping += sung_s / (sung_s + 0.1) if sung_s else -len(cues)
        drops.append(dropping > scores[-1])
        agrees = stored[index : index + removed + 1] == (plain[index : index + 1] or [""])[0]
        scores.append(np.maximum(scores[-1], dropping) + agrees)
    kept = []
    for index in range(len(notes), 0, -1):
        if drops[index][removed]:
            removed = int(scores[index][:removed].argmax())
        kept.append(cues[index - 1 + removed])
    return kept[::-1]


def read_cues(stored: Mapping[str, Any], notes: list[Note], pitch: Pitch) -> list[str]:
    saved = saved_notes(stored, [note.onset for note in notes])
    if saved is not None:
        return [it.cue if it else plain for it, plain in zip(saved, plain_cues(notes), strict=True)]
    cues = stored_cues(stored)
    return cues if len(cues) == len(notes) else _aligned(cues, notes, pitch)
