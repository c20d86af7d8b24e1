"""Where one melody differs from another, with the words sung there.

plugin/study/differences.h finds the places.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, SupportsFloat

import numpy as np

from jondo._document.phrases import Phrase
from jondo._study.melody import Melody
from jondo._study.words import Sung

Found = dict[str, Any]  # a part of what `_core.compare` gives
Kind = Literal["changed", "missing", "added", "intonation", "length", "rest"]


@dataclass(frozen=True)
class Difference:
    """Something that B does otherwise. Notes are indices into each result's `notes`."""

    kind: Kind
    time: float  # s, in A
    b_time: float
    note: int | None  # None for an added note
    b_note: int | None  # None for a missing one
    amount: float | None = None  # semitones if changed; cents for intonation; otherwise seconds
    # What each sings at that place; empty where it has no words.
    word: str = ""
    syllable: str = ""
    syllable_at: int = 0  # where in `word` it starts
    b_word: str = ""
    b_syllable: str = ""
    b_syllable_at: int = 0


@dataclass(frozen=True)
class PhraseComparison:
    """A phrase of A. What needs B is None if B does not sing it."""

    start: float  # s, in A
    end: float
    notes: int
    matched: float = 0.0  # the share of its notes that B sings too
    b_start: float | None = None
    b_end: float | None = None
    cents: float | None = None  # how sharp B is, after the transposition
    pace: float | None = None  # how many times as long B takes
    timing: float | None = None  # s: how far B's onsets lie from A's on average, at that pace
    differences: list[Difference] = field(default_factory=list)

    def count(self, kind: Kind) -> int:
        return sum(difference.kind == kind for difference in self.differences)


def rounded(value: SupportsFloat, digits: int = 3) -> float:
    return round(float(value), digits) + 0.0  # which has no sign at zero


@dataclass(frozen=True, eq=False)
class Take:
    """One side of a comparison."""

    melody: Melody
    words: list[Sung]  # on each note

    def sung_at(self, note: int | None, time: float, among: Sequence[int]) -> Sung:
        """On that note. With none, on the last of `among` to have started, or else the first."""
        if note is None:
            started = int(np.searchsorted(self.melody.onsets[among], time + 0.001))
            note = among[max(started - 1, 0)]
        return self.words[note]


def with_words(found: Found, phrase: Phrase, a: Take, b: Take) -> PhraseComparison:
    """`found` is the core's comparison of this phrase or line of A."""
    differences = []
    for each in found["differences"]:
        own = a.sung_at(each["note"], each["time"], phrase.notes)
        theirs = b.sung_at(each["b_note"], each["b_time"], found["b_notes"])
        differences.append(
            Difference(
                **each,
                word=own.word,
                syllable=own.syllable,
                syllable_at=own.at,
                b_word=theirs.word,
                b_syllable=theirs.syllable,
                b_syllable_at=theirs.at,
            )
        )
    measures = {key: found[key] for key in found.keys() - {"b_notes", "differences"}}
    return PhraseComparison(**measures, differences=differences)
