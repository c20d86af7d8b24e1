"""From a verse's distances to the probability of each label.

Three questions are asked apart: which label's melody is nearest, whether the verse is a version
of any of these melodies, and whether the labels go with the melody at all.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jondo._base.units import Floats
from jondo._study.frames import Indices
from jondo._study.shortlist import Shortlist

# A gap is the log of a distance over this, the usual one between soleás of kindred styles.
_KINDRED = 1.25
_VERSION = np.log(0.85)  # a smaller gap is to a version of a melody, and not to its surroundings
_COPY = 0.05  # the least distance that counts
_AROUND = 8  # the examples of other labels that say how crowded an example's surroundings are
_CROWDING = 0.65
_KIN_SOFTNESS = 0.04  # of gap: how gradually two examples cease to be one melody
_RIVALS = 6  # the next labels, which say how near this verse comes to others by chance
# Few notes come near by chance. With fewer than a short verse has, a gap counts as larger.
_ENOUGH_NOTES = 70
_CHANCE = 2.2  # over the root of the notes
_PERFECT = -0.9  # a smaller gap proves no more
_TWINS = np.log(0.78)  # two examples with a smaller gap are nearly always of one style
_TWINS_AGREE = 0.93  # so often, where the labels are styles
_LABELS_ARE_MELODIES = 0.95  # the probability, before the examples are seen
_FAR_SLOPE = 0.1  # the share of the evidence that bears on a far version
_TAIL = 8.0  # a label's share falls as this power of its gap: far labels are not ruled out
_SUREST = 0.99


class Calibration(NamedTuple):
    """What `python -m benchmarks.identifying --fit` finds."""

    sharpness: float = 83.3  # of the choice among labels, for a unit of gap
    # The log odds of a clear match are a sum of these, times 1 and the gaps of `Evidence`.
    bias: float = -5.29
    best: float = -23.1
    nearest: float = -11.7
    rivals: float = 29.75
    far: float = -1.61  # the log odds of a version that is far from its examples


@dataclass(frozen=True, eq=False)
class Evidence:
    labels: Indices  # best first
    gaps: Floats  # of each, pooled over its examples and corrected for their crowding
    nearest: float  # the plain gap of the best label's nearest example
    rivals: float  # the mean gap of the next labels


def _gaps(distances: Floats) -> Floats:
    return np.log(np.maximum(distances, _COPY) / _KINDRED)


def _surroundings(gaps: Floats, count: int) -> Floats:
    """The mean of the smallest in each row. Those that a small folder lacks count as kindred."""
    smallest = np.maximum(np.sort(gaps)[..., :count], _VERSION)
    return np.asarray(np.where(np.isfinite(smallest), smallest, 0).sum(axis=-1) / count)


def _pooled(gaps: Floats, between: Floats, own: Indices) -> float:
    """A mean, so that a label gains little by having many examples.

    A label may hold several melodies, so only the versions of its nearest example count.
    """
    nearest = own[gaps[own].argmin()]
    weights = 1 / (1 + np.exp(between[nearest, own] / _KIN_SOFTNESS))
    return float(np.average(gaps[own], weights=weights))


def evidence_of(near: Shortlist, every_label: Indices) -> Evidence:
    """`every_label` has a number for each example of the folder."""
    labels, plain = every_label[near.examples[near.speaks]], _gaps(near.distances[near.speaks])
    between = _gaps(near.between[np.ix_(near.speaks, near.speaks)])
    # A plain melody lies near to every other, so nearness to it says less.
    crowding = _surroundings(np.where(labels[:, None] == labels, np.inf, between), _AROUND)
    corrected, present = plain - _CROWDING * crowding, np.unique(labels)
    gaps = np.array([_pooled(corrected, between, np.flatnonzero(labels == it)) for it in present])
    order = np.argsort(gaps, kind="stable")
    nearest = plain[labels == present[order[0]]].min()
    rivals = _surroundings(gaps[order[1:]], _RIVALS)
    return Evidence(present[order], gaps[order], float(nearest), float(rivals))


def chances_of(evidence: Evidence, notes: int, fitted: Calibration) -> Floats:
    """For each of its labels, that a verse of so many notes is a version of that label's melody."""
    doubt = _CHANCE * max(notes**-0.5 - _ENOUGH_NOTES**-0.5, 0)
    best, nearest = np.maximum([evidence.gaps[0], evidence.nearest], _PERFECT) + doubt
    clear = fitted.bias + fitted.best * best + fitted.nearest * nearest
    clear += fitted.rivals * evidence.rivals
    log_odds = np.logaddexp(clear, fitted.far + _FAR_SLOPE * clear)
    known = _SUREST * np.exp(-np.logaddexp(0, -log_odds))
    shares = (1 + fitted.sharpness * (evidence.gaps - evidence.gaps[0]) / _TAIL) ** -_TAIL
    return np.asarray(known * shares / shares.sum())


def trust_in(between: Floats, labels: Indices, names: NDArray[np.str_], shares: Floats) -> float:
    """From 0 to 1: how far the labels go with the melody, as styles do and singers do not.

    It is seen in whether two recordings of one melody have one label. `shares` are each label's
    of all the examples.
    """
    gaps = np.where((names[:, None] == names) | (between < _COPY), np.inf, _gaps(between))
    twinned = gaps.min(axis=1) < _TWINS
    own, twins = labels[twinned], labels[gaps.argmin(axis=1)[twinned]]
    trusts = np.linspace(0, 1, 21)
    prior = np.r_[np.full(20, (1 - _LABELS_ARE_MELODIES) / 20), _LABELS_ARE_MELODIES]
    agreeing = np.outer(trusts, _TWINS_AGREE - shares[own]) + shares[own]
    agreeing = np.minimum(agreeing, _SUREST)
    # Most twins are met from both sides, so each meeting counts half.
    fits = np.log(np.where(own == twins, agreeing, 1 - agreeing)).sum(axis=1) / 2
    return float(np.average(trusts, weights=prior * np.exp(fits - fits.max())))
