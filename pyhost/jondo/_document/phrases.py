"""Phrases, and singing that has no note. web/music/phrases.ts gives the same."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._document.result import Note, Result
from jondo._document.spans import EXACT_S, Interval, outside, united

_SHORTEST_REST_S = 0.025  # less is how two notes meet


@dataclass(frozen=True)
class Phrase:
    start: float
    end: float
    notes: list[int]  # indices into the result's notes, in order of time


def find_phrases(pitch_hz: NDArray[np.float32], notes: Sequence[Note]) -> list[Interval]:
    """By the core's definition: see plugin/music/phrases.h."""
    return _core.find_phrases([(note.onset, note.duration) for note in notes], pitch_hz)


def phrases_of(result: Result) -> list[Phrase]:
    """From the curve and the notes, since `result.phrases` is stale if a program replaced them."""
    phrases = [Phrase(*span, []) for span in find_phrases(result.pitch.hz, result.notes)]
    starts = [phrase.start for phrase in phrases]
    for index, note in sorted(enumerate(result.notes), key=lambda it: it[1].onset):
        phrases[bisect_right(starts, note.onset + EXACT_S) - 1].notes.append(index)
    return phrases


def _frame(seconds: float) -> int:
    return math.floor(seconds * _core.FRAME_RATE + 0.5)  # a half goes up, as in the page


def left_out(pitch_hz: NDArray[np.float32], notes: Sequence[Note]) -> list[Interval]:
    """Where there is singing and no note, joined across rests that are shorter than a breath."""
    taken = united(note._span for note in notes)
    is_left = pitch_hz > 0
    for start, end in taken:
        is_left[_frame(start) : max(_frame(end), _frame(start) + 1)] = False
    frames = np.flatnonzero(is_left)
    runs = np.split(frames, np.flatnonzero(np.diff(frames) > _frame(_core.BREATH_S)) + 1)
    sung = [
        (int(run[0]) / _core.FRAME_RATE, int(run[-1] + 1) / _core.FRAME_RATE)
        for run in runs
        if len(run)
    ]
    parts = [(round(start, 6), round(end, 6)) for start, end in outside(sung, taken)]
    return [(start, end) for start, end in parts if end - start > _SHORTEST_REST_S]
