"""Where one melody differs from another, by phrases or lines: in notes, intonation and timing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, SupportsFloat

import numpy as np

from jondo._base.units import Floats
from jondo._document.phrases import Phrase
from jondo._study.alignment import SAME_NOTE, intervals
from jondo._study.frames import Indices
from jondo._study.melody import Melody, weighted_median
from jondo._study.words import Sung

OUT_OF_TUNE_CENTS = 30
_STEADY_S = 0.25  # a shorter note has too little pitch to be called out of tune
_OFF_KEY = 0.8  # semitones: a whole phrase that is further off is on other notes
# A note or a rest differs in length if it does by both of these, once the pace is allowed for.
_LONGER_BY, _LONGER_S = 1.5, 0.2
_FEWEST_NOTES = 4  # to tell a pace from onsets alone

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


def _differs_in_length(own_s: float, their_s: float) -> bool:
    shorter, longer = sorted((own_s, their_s))
    return longer > _LONGER_BY * shorter and longer - shorter > _LONGER_S


def _sounding(melody: Melody, notes: list[int], time: float) -> int:
    """The last of these notes to have started, or else the first."""
    return notes[max(int(np.searchsorted(melody.onsets[notes], time + 0.001)) - 1, 0)]


class Differences:
    """Each note lies in one of its side's `phrases`, which may as well be lines.

    `sharp` is for each note of A: how sharp B sings around it, which is no change of note. Unless
    it is given, it is that of the note's phrase.
    """

    def __init__(
        self,
        a: Melody,
        b: Melody,
        phrases: tuple[Sequence[Phrase], Sequence[Phrase]],
        pairs: Indices,
        shift: float,
        words: tuple[list[Sung], list[Sung]],
        sharp: Floats | None = None,
    ) -> None:
        self._a, self._b, self._shift, self._words = a, b, shift, words
        self._phrases, b_phrases = phrases
        self._pairs = [pairs[np.isin(pairs[:, 0], phrase.notes)] for phrase in self._phrases]
        self._offsets = [self._offset(each) for each in self._pairs]
        if sharp is None:
            sharp = np.zeros(len(a))
            for phrase, offset in zip(self._phrases, self._offsets, strict=True):
                sharp[phrase.notes] = offset
        self.sharp: Floats = sharp
        self._same = [
            each[abs(intervals(a, b, each) - shift - sharp[each[:, 0]]) < SAME_NOTE]
            for each in self._pairs
        ]
        self.partners: Indices = np.concatenate(self._same)
        # A note of B with no counterpart goes with the nearest one in its phrase that has.
        self.only_in_b: list[Phrase] = []
        self._added: dict[int, list[int]] = {}
        for phrase in b_phrases:
            paired = pairs[np.isin(pairs[:, 1], phrase.notes)]
            if not len(paired):
                self.only_in_b.append(phrase)
                continue
            for j in np.setdiff1d(phrase.notes, paired[:, 1]).tolist():
                nearest = paired[abs(b.onsets[paired[:, 1]] - b.onsets[j]).argmin(), 0]
                self._added.setdefault(int(nearest), []).append(j)

    def _offset(self, pairs: Indices) -> float:
        """How sharp B sings a phrase, in semitones."""
        apart = intervals(self._a, self._b, pairs) - self._shift
        near = abs(apart) < _OFF_KEY
        return weighted_median(apart[near], self._a.durations[pairs[near, 0]]) if near.any() else 0

    def _of_pair(self, i: int, j: int, pace: float) -> Iterator[tuple[Kind, float]]:
        a, b, offset = self._a, self._b, self.sharp[i]
        apart = b.pitches[j] - a.pitches[i] - self._shift
        if abs(apart - offset) >= SAME_NOTE:
            yield "changed", rounded(apart - offset, 1)
            return
        if (
            min(a.durations[i], b.durations[j]) >= _STEADY_S
            and abs(apart) * 100 >= OUT_OF_TUNE_CENTS
        ):
            yield "intonation", rounded(100 * apart, 0)
        if _differs_in_length(a.durations[i] * pace, b.durations[j]):
            yield "length", rounded(b.durations[j] - a.durations[i] * pace, 2)

    def _listed(self, index: int, pace: float) -> Iterator[Difference]:
        a, b, phrase, pairs = self._a, self._b, self._phrases[index], self._pairs[index]
        own, theirs = a.onsets[pairs[:, 0]], b.onsets[pairs[:, 1]]
        following = dict(pairs.tolist())
        for i, j in following.items():
            times = rounded(a.onsets[i]), rounded(b.onsets[j])
            for kind, amount in self._of_pair(i, j, pace):
                yield Difference(kind, *times, i, j, amount)
            if following.get(i + 1) == j + 1 and _differs_in_length(a.rests[i] * pace, b.rests[j]):
                longer = rounded(b.rests[j] - a.rests[i] * pace, 2)
                yield Difference("rest", rounded(a.ends[i]), rounded(b.ends[j]), i, j, longer)
        for i in np.setdiff1d(phrase.notes, pairs[:, 0]).tolist():
            there = np.interp(a.onsets[i], own, theirs)
            yield Difference("missing", rounded(a.onsets[i]), rounded(there), i, None)
        for j in self._added_to(index):
            here = np.interp(b.onsets[j], theirs, own)
            yield Difference("added", rounded(here), rounded(b.onsets[j]), None, j)

    def _with_words(self, found: Difference, notes: list[int], b_notes: list[int]) -> Difference:
        i = _sounding(self._a, notes, found.time) if found.note is None else found.note
        j = _sounding(self._b, b_notes, found.b_time) if found.b_note is None else found.b_note
        own, theirs = self._words[0][i], self._words[1][j]
        return replace(
            found,
            word=own.word,
            syllable=own.syllable,
            syllable_at=own.at,
            b_word=theirs.word,
            b_syllable=theirs.syllable,
            b_syllable_at=theirs.at,
        )

    def _added_to(self, index: int) -> list[int]:
        return [j for i in self._phrases[index].notes for j in self._added.get(i, [])]

    def sung_by_b(self, index: int) -> list[int]:
        """The notes of B that answer to a phrase of A, in order."""
        return sorted([*self._pairs[index][:, 1].tolist(), *self._added_to(index)])

    def _phrase(self, index: int) -> PhraseComparison:
        a, b, phrase, pairs = self._a, self._b, self._phrases[index], self._pairs[index]
        head = rounded(phrase.start), rounded(phrase.end), len(phrase.notes)
        if not len(pairs):
            return PhraseComparison(*head)
        sung = self.sung_by_b(index)
        # After a note with no partner, the first pair may join a whole note to half of a split one.
        is_late = pairs[0, 0] > phrase.notes[0] or pairs[0, 1] > min(sung)
        (first, b_first), (last, b_last) = pairs[[int(is_late and len(pairs) > _FEWEST_NOTES), -1]]
        own_s, their_s = a.onsets[last] - a.onsets[first], b.onsets[b_last] - b.onsets[b_first]
        # A last note is held at will, so it counts only where there is little else.
        if len(pairs) < _FEWEST_NOTES or min(own_s, their_s) < _STEADY_S:
            own_s, their_s = own_s + a.durations[last], their_s + b.durations[b_last]
        pace = their_s / own_s
        late = b.onsets[pairs[:, 1]] - pace * a.onsets[pairs[:, 0]]
        found = sorted(self._listed(index, pace), key=lambda d: (d.time, d.b_time))
        return PhraseComparison(
            *head,
            matched=rounded(len(self._same[index]) / len(phrase.notes)),
            b_start=rounded(b.onsets[min(sung)]),
            b_end=rounded(b.ends[max(sung)]),
            cents=rounded(100 * self._offsets[index], 0),
            pace=rounded(pace, 2),
            timing=rounded(abs(late - np.median(late)).mean()),
            differences=[self._with_words(each, phrase.notes, sung) for each in found],
        )

    def phrases(self) -> list[PhraseComparison]:
        return [self._phrase(index) for index in range(len(self._phrases))]
