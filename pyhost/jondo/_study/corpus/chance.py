"""How often a figure would be sung by chance.

Chance is a singer who picks each interval from the two before it and from the degree that it
leaves, as often as the corpus does. So it knows the scale and its usual turns, but no melody.
It rests as often as the corpus does, but anywhere, so a usual way to end stands out.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from jondo._base.units import Floats
from jondo._study.frames import Indices

WIDEST = 12  # semitones: a wider leap counts as this
REST = WIDEST  # a step is its semitones plus WIDEST, and no interval is 0
_STEPS, _DEGREES = 2 * WIDEST + 1, 12
_ROUNDS = 2
_PRIOR = 15  # steps: a context that is heard less often leans on the shorter one


class Chance:
    def __init__(self, steps: Indices, degrees: Indices) -> None:
        """For each note, the step that leads away from it and its degree."""
        self._columns = np.array([np.roll(steps, 2), degrees, np.roll(steps, 1), steps])
        sizes = _STEPS, _DEGREES, _STEPS, _STEPS
        # From the shortest context to the longest: how often each step follows, and any step.
        self._counts = [np.zeros(sizes[first:]) for first in (3, 2, 1, 0)]
        self._totals = [np.zeros((*sizes[first:3], 1)) for first in (3, 2, 1, 0)]
        self._by_degree = np.zeros((_DEGREES, _STEPS))
        self._count(np.arange(len(steps)), 1)

    def _count(self, notes: Indices, weight: float) -> None:
        columns = self._columns[:, notes]
        for first, counts, totals in zip((3, 2, 1, 0), self._counts, self._totals, strict=True):
            np.add.at(counts, tuple(columns[first:]), weight)
            np.add.at(totals, (*columns[first:3], 0 * notes), weight)
        np.add.at(self._by_degree, (columns[1], columns[3]), weight)

    def _shares(self, columns: list[NDArray[np.intp]], longest: Indices | int) -> Floats:
        """The probability of each step, from up to `longest` of the columns before it."""
        share = np.asarray(1 / _STEPS)
        for size, (counts, totals) in enumerate(zip(self._counts, self._totals, strict=True)):
            context = columns[3 - size : 3]
            fuller = (counts[(*context, columns[3])] + _PRIOR * share) / (
                totals[(*context, 0)] + _PRIOR
            )
            share = np.where(
                (size <= longest) & ((size == 0) | (columns[3] != REST)), fuller, share
            )
        return share

    def surprise(self) -> Floats:
        """Of the corpus's own steps, in nats."""
        return np.asarray(-np.log(self._shares(list(self._columns), 3)))

    def _rates(self, figures: Indices) -> Floats:
        steps = figures[:, None, :]
        risen = np.cumsum(steps - WIDEST, axis=2) - (steps - WIDEST)
        degrees = (risen + np.arange(_DEGREES)[:, None]) % _DEGREES
        columns = [np.roll(steps, 2, axis=2), degrees, np.roll(steps, 1, axis=2), steps]
        shares = self._shares(columns, np.minimum(np.arange(figures.shape[1]) + 1, 3))
        opening = (self._by_degree + 0.1) / (self._by_degree + 0.1).sum()
        shares[:, :, 0] = opening[:, figures[:, 0]].T
        return np.asarray(shares.prod(axis=2).sum(axis=1))

    def rates(self, figures: Indices, places: Sequence[int]) -> Floats:
        """For each row of steps, its probability at one place, on any degree.

        The first row is sung at `places`. It must not vouch for itself, so as much of those as
        chance does not explain is taken out of the counts.
        """
        own, removed = np.unique(np.add.outer(places, range(figures.shape[1]))), 0.0
        for _ in range(_ROUNDS):
            explained = self._rates(figures[:1])[0] * self._columns.shape[1] / len(places)
            excess = max(1 - float(explained), 0)
            self._count(own, removed - excess)
            removed = excess
        rates = self._rates(figures)
        self._count(own, removed)
        return rates
