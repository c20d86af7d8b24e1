"""jondo.compare"""

import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from jondo._base.units import Floats
from jondo._document.phrases import phrases_of
from jondo._document.result import Result
from jondo._study.alignment import align, anchors_of
from jondo._study.differences import Differences, PhraseComparison, rounded
from jondo._study.inputs import Input, checked_melody, name_of, result_of
from jondo._study.melody import weighted_median

MOST_NOTES = 5000  # about half an hour of cante


@dataclass(frozen=True, eq=False)
class Comparison:
    """How B differs from A, once their key and pace are set aside."""

    transposition: float  # semitones from A to B
    matched: float  # the share of A's notes that have a partner in B: the same note, in its place
    b_matched: float
    pace: float  # how many times as long B's phrases last
    phrases: list[PhraseComparison] = field(repr=False)
    only_in_b: list[tuple[float, float]] = field(repr=False)  # phrases of B that A does not sing
    pairs: list[tuple[int, int]] = field(repr=False)  # the partners, as indices into `notes`
    a: Result = field(repr=False)
    b: Result = field(repr=False)
    _anchors: Floats = field(repr=False)
    # What A and B were read from, to tell two of one name apart.
    _files: tuple[Path | None, Path | None] = field(default=(None, None), repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What `jondo compare --json` prints."""
        plain = ("transposition", "matched", "b_matched", "pace", "only_in_b", "pairs")
        phrases = [asdict(phrase) for phrase in self.phrases]
        return {key: getattr(self, key) for key in plain} | {"phrases": phrases}

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write a page with the two curves over each other, on which either can be heard."""
        from jondo._study.pages import save_comparison

        measures = self.to_dict()
        return save_comparison(self.a, self.b, self._files, measures, self._anchors, Path(path))


def _pace(phrases: list[PhraseComparison]) -> float:
    paces = np.array([(p.pace, p.end - p.start) for p in phrases if p.pace is not None])
    return weighted_median(*paces.T)


def _file_of(given: Input) -> Path | None:
    return None if isinstance(given, Result) else Path(given).absolute()


def compare(a: Input, b: Input) -> Comparison:
    """Align two melodies whatever their key and pace, and say where B differs from A.

    Each is a result, or the path of a result, a note file or a recording.
    """
    results = result_of(a), result_of(b)
    own = checked_melody(results[0], name_of(a), MOST_NOTES)
    theirs = checked_melody(results[1], name_of(b), MOST_NOTES)
    alignment = align(own, theirs)
    both_phrases = phrases_of(results[0]), phrases_of(results[1])
    differences = Differences(own, theirs, both_phrases, alignment.pairs, alignment.shift)
    phrases = differences.phrases()
    return Comparison(
        transposition=rounded(alignment.shift, 2),
        matched=rounded(len(differences.partners) / len(own)),
        b_matched=rounded(len(differences.partners) / len(theirs)),
        pace=_pace(phrases),
        phrases=phrases,
        only_in_b=[(rounded(it.start), rounded(it.end)) for it in differences.only_in_b],
        pairs=[(i, j) for i, j in differences.partners.tolist()],
        a=results[0],
        b=results[1],
        _anchors=anchors_of(own, theirs, alignment.pairs),
        _files=(_file_of(a), _file_of(b)),
    )
