"""Trees of verses and of groups, by how alike their melodies are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from jondo._base.units import Floats
from jondo._study.corpus.metadata import Value
from jondo._study.corpus.recordings import Take
from jondo._study.distance import melody_distances
from jondo._study.neighbours import in_context
from jondo._transcription.arguments import Progress

MOST_VERSES = 1000  # the time grows with the square
_MOST_ORDERED = 400  # leaves: the best order takes the cube


@dataclass(frozen=True)
class Tree:
    leaves: list[int]  # from the top down
    # Each fork: its distance, then the row and the distance of each of its two branches.
    forks: list[tuple[float, float, float, float, float]]


def tree_of(distances: Floats) -> Tree:
    """By average linkage."""
    if len(distances) < 2:
        return Tree(list(range(len(distances))), [])
    ordered = len(distances) <= _MOST_ORDERED
    links = linkage(squareform(distances, checks=False), "average", optimal_ordering=ordered)
    leaves = leaves_list(links)
    nodes, forks = [(float(row), 0.0) for row in np.argsort(leaves)], []
    for first, second, distance, _ in links.tolist():
        upper, lower = nodes[int(first)], nodes[int(second)]
        nodes.append(((upper[0] + lower[0]) / 2, distance))
        forks.append((distance, *upper, *lower))
    return Tree(leaves.tolist(), forks)


def in_turn(groups: Sequence[Sequence[Take]]) -> list[Take]:
    """The first of each group, then the second of each, and so on."""
    placed = ((place, take) for group in groups for place, take in enumerate(group))
    return [take for _, take in sorted(placed, key=lambda it: it[0])]


@dataclass(frozen=True, eq=False)
class Kinship:
    takes: list[Take]  # all, or so many of each group as the limit allows
    distances: Floats
    of_verses: Tree  # its leaves count in `takes`
    groups: list[Value]  # those that have a value and a take here
    of_groups: Tree  # from the mean distance between their verses, each pair by itself


def kinship_of(
    takes: Sequence[Take], groups: Mapping[Value, Sequence[Take]], progress: Progress
) -> Kinship:
    chosen = set(in_turn(list(groups.values()))[:MOST_VERSES])
    kept = [take for take in takes if take in chosen]
    by_pairs = melody_distances([take.melody for take in kept], progress)
    distances = in_context(by_pairs)
    named: list[Value] = [
        it for it, own in groups.items() if it is not None and not chosen.isdisjoint(own)
    ]
    members = [set(groups[value]) for value in named]
    shares = np.array([[take in it for take in kept] for it in members], float).reshape(
        -1, len(kept)
    )
    shares /= shares.sum(axis=1, keepdims=True)
    return Kinship(
        kept, distances, tree_of(distances), named, tree_of(shares @ by_pairs @ shares.T)
    )
