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
_VERSION = np.log(0.85)  # a smaller gap is a version of the melody, and not its surroundings
_COPY = 0.05  # the least distance that counts
_AROUND = 8  # the examples of other labels that say how crowded an example's surroundings are
_CROWDING = 0.65
_POOLING = 0.1  # an example whose gap is this much larger counts less by a factor of e
_RIVALS = 6  # the next labels, which say how near this verse comes to others by chance
_TWINS = np.log(0.78)  # two examples with a smaller gap are nearly always of one style
_TWINS_AGREE = 0.93  # so often, where the labels are styles
_LABELS_ARE_MELODIES = 0.95  # the probability, before the examples are seen
_FAR_SLOPE = 0.1  # the share of the evidence that bears on a far version
_SUREST = 0.99


class Calibration(NamedTuple):
    """What `python -m benchmarks.identifying --fit` finds."""

    sharpness: float = 48.88  # of the choice among labels, for a unit of gap
    # The log odds of a clear match are a sum of these, times 1 and the gaps of `Evidence`.
    bias: float = -3.89
    best: float = -18.6
    nearest: float = -7.5
    rivals: float = 23.12
    far: float = -1.95  # the log odds of a version that is far from its examples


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


def evidence_of(near: Shortlist, every_label: Indices) -> Evidence:
    """`every_label` has a number for each example of the folder."""
    labels, plain = every_label[near.examples[near.speaks]], _gaps(near.distances[near.speaks])
    between = near.between[np.ix_(near.speaks, near.speaks)]
    # A plain melody lies near to every other, so nearness to it says less.
    crowding = _surroundings(np.where(labels[:, None] == labels, np.inf, _gaps(between)), _AROUND)
    likeness = np.exp((_CROWDING * crowding - plain) / _POOLING)
    # A mean, so that a label gains little by having many examples.
    present = np.unique(labels)
    gaps = -_POOLING * np.log([likeness[labels == label].mean() for label in present])
    order = np.argsort(gaps, kind="stable")
    nearest = plain[labels == present[order[0]]].min()
    rivals = _surroundings(gaps[order[1:]], _RIVALS)
    return Evidence(present[order], gaps[order], float(nearest), float(rivals))


def chances_of(evidence: Evidence, fitted: Calibration) -> Floats:
    """For each of its labels, that the verse is a version of that label's melody."""
    gaps = (evidence.gaps[0], evidence.nearest, evidence.rivals)
    clear = fitted.bias + np.dot((fitted.best, fitted.nearest, fitted.rivals), gaps)
    log_odds = np.logaddexp(clear, fitted.far + _FAR_SLOPE * clear)
    known = _SUREST * np.exp(-np.logaddexp(0, -log_odds))
    shares = np.exp(fitted.sharpness * (evidence.gaps[0] - evidence.gaps))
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
