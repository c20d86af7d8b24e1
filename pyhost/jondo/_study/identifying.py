"""Naming each verse of a recording from labelled verses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from jondo._base.errors import OptionError
from jondo._document.result import Result
from jondo._study.chances import Calibration, chances_of, evidence_of, trust_in
from jondo._study.melody import Melody
from jondo._study.shortlist import Shortlister

# A verse is like none if it is hardly a version of any, or probably not and also far from all.
_HARDLY, _PROBABLY = 0.15, 0.5
_FAR = 1.2  # a distance
_LEAST_GUESSES = 3
_WORTH_SHOWING = 0.01
_NEAREST = 5


@dataclass(frozen=True, eq=False)
class Example:
    """One labelled verse of the folder."""

    name: str
    verse: int
    start: float
    end: float
    label: str
    melody: Melody


@dataclass(frozen=True)
class Guess:
    label: str
    probability: float


@dataclass(frozen=True)
class Neighbour:
    """An example. Under a `distance` of 1, it is most often a version of the same melody."""

    name: str
    verse: int
    start: float
    end: float
    label: str
    distance: float


@dataclass(frozen=True)
class Identification:
    """What one verse may be. `unknown` is the probability that it has none of the labels."""

    verse: int
    start: float
    end: float
    guesses: list[Guess]  # best first
    unknown: float
    like_none: bool  # its melody is like that of no example
    nearest: list[Neighbour]


def verse_melodies(result: Result) -> Iterator[Melody]:
    """One for each of `result.verses`. That of a verse with no notes is empty."""
    rows = Melody.of(result).rows
    numbers = np.array([note.verse or 0 for note in result.notes])
    for number in range(1, len(result.verses) + 1):
        yield Melody(rows[numbers == number])


class _Folder:
    def __init__(self, examples: Sequence[Example]) -> None:
        self._examples, labels = examples, [example.label for example in examples]
        self._shortlister = Shortlister([example.melody for example in examples], labels)
        self._names = np.array([example.name for example in examples])
        self._texts, self._labels = np.unique(np.array(labels, object), return_inverse=True)
        counts = np.bincount(self._labels)
        self._shares = counts / len(examples)
        # A new label is about as likely as the labels that were seen once: Good and Turing's rule.
        self._new = (np.count_nonzero(counts == 1) + 1) / (len(examples) + 2)

    def identify(self, verse: int, start: float, end: float, melody: Melody) -> Identification:
        if not len(melody):
            return Identification(verse, start, end, [], 1.0, True, [])
        near = self._shortlister.nearest_to(melody)
        labels = self._labels[near.examples]
        evidence = evidence_of(near, self._labels)
        by_melody = chances_of(evidence, len(melody), Calibration())
        trust = trust_in(near.between, labels, self._names[near.examples], self._shares)
        # As far as the melody says nothing, a label is as likely as it is common.
        chances = (1 - trust) * (1 - self._new) * self._shares
        chances[evidence.labels] += trust * by_melody

        guesses = [
            Guess(self._texts[label], float(chances[label]))
            for rank, label in enumerate(np.argsort(-chances, kind="stable"))
            if rank < _LEAST_GUESSES or chances[label] >= _WORTH_SHOWING
        ]
        examples = (self._examples[it] for it in near.examples[:_NEAREST])
        nearest = [
            Neighbour(it.name, it.verse, it.start, it.end, it.label, float(distance))
            for it, distance in zip(examples, near.distances, strict=False)
        ]
        like_none = bool(by_melody.sum() < (_PROBABLY if near.distances[0] > _FAR else _HARDLY))
        unknown = float(1 - chances.sum())
        return Identification(verse, start, end, guesses, unknown, like_none, nearest)


def identify(query: Result, examples: Sequence[Example]) -> list[Identification]:
    """An item for each verse of `query`, which depends on that verse and the examples alone."""
    sung = [example for example in examples if len(example.melody)]
    if not sung:
        raise OptionError("there is no labelled verse with notes to name a verse by")
    # In a fixed order, so that ties fall alike however the folder was listed.
    folder = _Folder(sorted(sung, key=lambda it: (it.name, it.verse, it.label)))
    verses = zip(query.verses, verse_melodies(query), strict=True)
    return [
        folder.identify(number, verse.start, verse.end, melody)
        for number, (verse, melody) in enumerate(verses, 1)
    ]
