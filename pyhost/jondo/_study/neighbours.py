"""Distances seen in the light of a collection."""

import numpy as np

from jondo._base.units import Floats

_USUAL = 1.0  # about the distance between two soleás of kindred styles
_AROUND = 10  # the neighbours that say how crowded a melody's surroundings are
_CROWDING = 0.7
_LINKS = 4  # the neighbours to which likeness spreads
_SPREAD = 0.6  # the share of it that goes on at each step
_SOFTNESS = 0.07  # a link that is this much longer is weaker by a factor of e
_DIFFUSION = 0.06  # the power of the spread likeness by which a distance is divided
_LEAST_LIKENESS = 1e-8


def _uncrowded(distances: Floats) -> Floats:
    """A plain melody lies near to every other, so nearness to it says less."""
    nearest = np.sort(distances, axis=1)[:, 1 : _AROUND + 1]
    missing = _AROUND - nearest.shape[1]
    # A copy says nothing of the surroundings, so none counts as nearer than a close variant.
    around = (np.maximum(nearest, _USUAL / 2).sum(axis=1) + missing * _USUAL) / _AROUND
    return np.asarray(distances / np.outer(around, around) ** _CROWDING)


def _likeness(distances: Floats) -> Floats:
    """From 0 to 1: diffusion over the graph of nearest neighbours."""
    count = len(distances)
    lengths = distances + np.diag(np.full(count, np.inf))
    furthest = np.sort(lengths, axis=1)[:, min(_LINKS, count - 1) - 1]
    linked = (lengths <= furthest[:, None]).astype(float)
    links = np.exp(-lengths / _SOFTNESS) * (linked + linked.T) / 2
    strength = np.sqrt(links.sum(axis=1) + np.finfo(float).tiny)
    spread = np.linalg.inv(np.eye(count) - _SPREAD * links / np.outer(strength, strength))
    own = np.sqrt(np.diag(spread))
    return np.asarray(np.clip((spread + spread.T) / 2 / np.outer(own, own), _LEAST_LIKENESS, 1))


def in_context(distances: Floats) -> Floats:
    """Two melodies come nearer if they share their neighbours. Zero stays zero."""
    if len(distances) < 3:
        return distances
    uncrowded = _uncrowded(distances)
    return np.asarray(uncrowded / _likeness(uncrowded) ** _DIFFUSION)
