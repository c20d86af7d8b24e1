"""A comparison as a score: A over B, in A's key and time."""

import os
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import numpy as np

from jondo._base.errors import OutputError
from jondo._base.units import Floats
from jondo._document.result import Result
from jondo._render import stacked_score
from jondo._render.musicxml import provenance
from jondo._render.score_keys import interval_text
from jondo._study.pages import _names
from jondo._study.replaceable import is_replaceable

_MARK = {"score": "comparison"}
_MARKED = b'<miscellaneous-field name="jondo-score">comparison<'
_HEAD_BYTES = 1 << 14  # reaches past the mark
_SAME_S = 0.005


class Compared(Protocol):
    """What is needed of a comparison."""

    @property
    def a(self) -> Result: ...
    @property
    def b(self) -> Result: ...
    @property
    def transposition(self) -> float: ...
    @property
    def pairs(self) -> list[tuple[int, int]]: ...
    @property
    def _anchors(self) -> Floats: ...
    @property
    def _files(self) -> tuple[Path | None, Path | None]: ...


def is_score(path: Path) -> bool:
    return path.suffix.lower() == ".musicxml" and not os.path.isdir(path)  # noqa: PTH112 (no error)


def check_score(path: Path, *inputs: Path | None) -> Path:
    """A score replaces only that of a comparison, and never a file that it is made from."""
    if "\0" in str(path):
        raise OutputError(f"{str(path)!r}: is not a name for a file")
    target = Path(os.path.realpath(path))
    if any(it and Path(os.path.realpath(it)) == target for it in inputs):
        raise OutputError(f"{path}: is one of the two takes: choose another name")
    if not is_replaceable(path, _HEAD_BYTES, lambda head: _MARKED in head):
        raise OutputError(f"{path}: is not a score that compare wrote: choose another name")
    return path


def _semitones(comparison: Compared) -> int:
    """From B's labels to A's. Each take has its own tuning, so the interval as sung may differ."""
    a, b = comparison.a.notes, comparison.b.notes
    steps = Counter(a[i].midi - b[j].midi for i, j in comparison.pairs)
    return steps.most_common(1)[0][0] if steps else -round(comparison.transposition)


def _in_time_of_a(comparison: Compared) -> list[float]:
    """B's onsets. Partners start together, and the anchors place the notes between them."""
    own, onsets, anchors = comparison.a.onsets, comparison.b.onsets, comparison._anchors
    starts = np.array([(own[i], onsets[j]) for i, j in comparison.pairs]).reshape(-1, 2)
    # Only anchors that lie well between the same two partners on both sides keep the order.
    places = np.array(
        [
            np.searchsorted(starts[:, side], anchors[:, side] + margin)
            for side in (0, 1)
            for margin in (-_SAME_S, _SAME_S)
        ]
    )
    knots = np.vstack([starts, anchors[(places == places[0]).all(axis=0)]])
    in_a, in_b = np.sort(knots, axis=0).T
    beyond = onsets - np.clip(onsets, in_b[0], in_b[-1])  # where B keeps its own pace
    return list((np.interp(onsets, in_b, in_a) + beyond).tolist())


def save_score(comparison: Compared, path: Path) -> Path:
    a, b, files = comparison.a, comparison.b, comparison._files
    check_score(path, *files, a.source, b.source)
    names, semitones = _names(a, b, files), _semitones(comparison)
    moved = replace(b, notes=[replace(note, midi=note.midi + semitones) for note in b.notes])
    about = _MARK | {"b-semitones": str(semitones)}
    for side, take in (("a", a), ("b", b)):
        about |= {f"{side}-{name}": text for name, text in provenance(take).items()}
    written = f" B is written {interval_text(semitones)} than it was sung." if semitones else ""
    stacked_score.write(
        [a, moved],
        ["A", "B"],
        path,
        f"A: {names[0]}\nB: {names[1]}",
        about,
        remark=f"The times are A's.{written}",
        warps={1: _in_time_of_a(comparison)},
    )
    return path
