"""A comparison as a score: A over B, in A's key and time."""

import os
import re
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

_MARK = {"score": "comparison"}
_MARKED = re.compile(rb'<miscellaneous-field name="jondo-score">comparison<')
_HEAD_BYTES = 1 << 14  # reaches past the mark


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
    # realpath also sees through "new/..", where "new" is a folder that saving would make.
    target = Path(os.path.realpath(path))
    if any(it and Path(os.path.realpath(it)) == target for it in inputs):
        raise OutputError(f"{path}: is one of the two takes: choose another name")
    if os.path.exists(target) and not _is_replaceable(target):  # noqa: PTH110 (no error)
        raise OutputError(f"{path}: is not a score that compare wrote: choose another name")
    return path


def _is_replaceable(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return False
    return not head or bool(_MARKED.search(head))


def _semitones(comparison: Compared) -> int:
    """From B's labels to A's. Each take has its own tuning, so the interval as sung may differ."""
    a, b = comparison.a.notes, comparison.b.notes
    steps = Counter(a[i].midi - b[j].midi for i, j in comparison.pairs)
    return steps.most_common(1)[0][0] if steps else -round(comparison.transposition)


def _in_time_of_a(comparison: Compared) -> list[float]:
    """B's onsets. Before the first anchor and after the last, B keeps its own pace."""
    onsets, (in_a, in_b) = comparison.b.onsets, comparison._anchors.T
    times = np.interp(onsets, in_b, in_a) + onsets - np.clip(onsets, in_b[0], in_b[-1])
    for i, j in comparison.pairs:
        times[j] = comparison.a.notes[i].onset
    return list(np.maximum.accumulate(times).tolist())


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
