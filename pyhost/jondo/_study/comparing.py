"""jondo.compare"""

import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

import jondo._core as _core
from jondo._base.units import Floats
from jondo._document.phrases import Phrase, phrases_of
from jondo._document.result import Result
from jondo._study.differences import PhraseComparison, Take, with_words
from jondo._study.inputs import (
    Input,
    Time,
    check_choice,
    checked_melody,
    chosen_part,
    file_of,
    name_of,
)
from jondo._study.like_with_like import labels_against, relabelled_from
from jondo._study.lines import (
    LineComparison,
    LineOfB,
    VerseComparison,
    compared_lines,
    compared_verses,
    lines_of,
)
from jondo._study.words import sung_on_notes
from jondo._transcription.arguments import check_count

MOST_NOTES = _core.MAX_COMPARED_NOTES


@dataclass(frozen=True, eq=False)
class Comparison:
    """How B differs from A, once their key and pace are set aside."""

    transposition: float  # semitones from A to B
    matched: float  # the share of A's notes that have a partner in B: the same note, in its place
    b_matched: float
    pace: float  # how many times as long B's phrases last
    phrases: list[PhraseComparison] = field(repr=False)
    only_in_b: list[tuple[float, float]] = field(repr=False)  # phrases, or long parts of them
    pairs: list[tuple[int, int]] = field(repr=False)  # the partners, as indices into `notes`
    a: Result = field(repr=False)
    b: Result = field(repr=False)
    verses: list[VerseComparison] = field(repr=False)
    lines: list[LineComparison] = field(repr=False)  # with the notes between them, in order
    lines_only_in_b: list[LineOfB] = field(repr=False)
    _anchors: Floats = field(repr=False)
    # What A and B were read from, to tell two of one name apart.
    _files: tuple[Path | None, Path | None] = field(default=(None, None), repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What `jondo compare --json` prints."""
        plain = ("transposition", "matched", "b_matched", "pace", "only_in_b", "pairs")
        listed = ("phrases", "verses", "lines", "lines_only_in_b")
        return {key: getattr(self, key) for key in plain} | {
            key: [asdict(item) for item in getattr(self, key)] for key in listed
        }

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write a page with the two curves over each other, on which either can be heard.

        A name that ends in .musicxml gets a score of A over B instead.
        """
        from jondo._study.compared_score import is_score, save_score
        from jondo._study.pages import save_comparison

        if is_score(Path(path)):
            return save_score(self, Path(path))
        measures = self.to_dict()
        return save_comparison(self.a, self.b, self._files, measures, self._anchors, Path(path))


def _rows(phrases: Sequence[Phrase]) -> list[tuple[float, float, list[int]]]:
    return [(phrase.start, phrase.end, phrase.notes) for phrase in phrases]


def compare(
    a: Input,
    b: Input,
    *,
    verse: int | None = None,
    a_verse: int | None = None,
    b_verse: int | None = None,
    a_start: Time = None,
    a_end: Time = None,
    b_start: Time = None,
    b_end: Time = None,
) -> Comparison:
    """Align two melodies whatever their key and pace, and say line by line where B differs from A.

    Each is a result, or the path of a result, a note file or a recording. A recording has the words
    of NAME.lyrics.txt beside it.

    `a_verse` takes one verse of A, from 1, and `a_start` and `a_end` a stretch of it; so for B.
    `verse` is for both, but for a side that has a verse of its own.
    """
    check_count("verse", verse)
    choices = (
        check_choice(a_start, a_end, verse if a_verse is None else a_verse),
        check_choice(b_start, b_end, verse if b_verse is None else b_verse),
    )
    parts = chosen_part(a, choices[0]), chosen_part(b, choices[1])
    results = parts[0].result, parts[1].result
    own = checked_melody(results[0], name_of(a), MOST_NOTES)
    theirs = checked_melody(results[1], name_of(b), MOST_NOTES)
    phrases, b_phrases = map(phrases_of, results)
    own_lines, b_lines = map(lines_of, parts)
    b_rows = relabelled_from(results[0], own, results[1], theirs).rows
    found = _core.compare(
        (own.rows, _rows(phrases), _rows(own_lines), labels_against(theirs, results[0], own)),
        (b_rows, _rows(b_phrases), _rows(b_lines), labels_against(own, results[1], theirs)),
    )
    takes = Take(own, sung_on_notes(results[0])), Take(theirs, sung_on_notes(results[1]))
    lines, lines_only_in_b = compared_lines(found, takes, own_lines, b_lines, parts[1])
    return Comparison(
        transposition=found["transposition"],
        matched=found["matched"],
        b_matched=found["b_matched"],
        pace=found["pace"],
        phrases=[
            with_words(row, phrase, *takes)
            for row, phrase in zip(found["phrases"], phrases, strict=True)
        ],
        only_in_b=[(it["start"], it["end"]) for it in found["only_in_b"]],
        pairs=[(i, j) for i, j in found["pairs"]],
        a=results[0],
        b=results[1],
        verses=compared_verses(lines, parts[0]),
        lines=lines,
        lines_only_in_b=lines_only_in_b,
        _anchors=np.array(found["anchors"]),
        _files=(file_of(a), file_of(b)),
    )
