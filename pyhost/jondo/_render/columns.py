"""The notes of several takes in columns of those that start together, and those in systems."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from jondo._document.spans import EXACT_S
from jondo._render.notation import HYPHEN_WIDTH, LETTER_WIDTH, Sung
from jondo._render.passages import MOST_STRAY_NOTES

# A column costs as much as a note this far from its column's mean time. So two notes alone share
# one up to 0.12 s apart, while two times that many takes agree on stay apart.
SPREAD_S = 0.085
# To part two notes costs more than a column within about this time, so that a neighbour which is
# merely near takes no note from its partner.
TOGETHER_S = 0.03
BREATH_WIDTH = 0.4  # in notes


@dataclass(frozen=True)
class Placed:
    """A note on the time axis that the takes share."""

    time: float
    take: int
    sung: Sung
    passage: int  # of its own take
    opens: bool  # a passage or a phrase of its take starts with it


Column = dict[int, Placed]  # by take


def _time(column: Column) -> float:
    return sum(it.time for it in column.values()) / len(column)


def _parting_cost(before: Placed, after: Placed) -> float:
    apart = after.time - before.time
    return 2 * math.exp(-apart / TOGETHER_S) + 100 * (apart < EXACT_S)


def in_columns(notes: Sequence[Placed]) -> list[Column]:
    """The cheapest way to cut them, in order of time, into runs that hold no take twice."""
    notes = sorted(notes, key=lambda it: it.time)
    best = [(0.0, 0)]  # for the first so many notes: the cost, and where their last column starts
    for stop in range(1, len(notes) + 1):
        choices, takes, total, squares = [], set(), 0.0, 0.0
        for first in range(stop - 1, -1, -1):
            if notes[first].take in takes:
                break
            takes.add(notes[first].take)
            apart = (notes[stop - 1].time - notes[first].time) / SPREAD_S
            total, squares = total + apart, squares + apart**2
            choices.append((best[first][0] + 1 + squares - total**2 / len(takes), first))
        cost, first = min(choices)
        parting = _parting_cost(*notes[stop - 1 : stop + 1]) if stop < len(notes) else 0
        best.append((cost + parting, first))
    cuts = [len(notes)]
    while cuts[-1]:
        cuts.append(best[cuts[-1]][1])
    return [{it.take: it for it in notes[first:stop]} for first, stop in pairwise(cuts[::-1])]


def _is_few(columns: Sequence[Column]) -> bool:
    takes = [take for column in columns for take in column]
    return all(takes.count(take) <= MOST_STRAY_NOTES for take in set(takes))


def _between(columns: Sequence[Column], first: int, stop: int) -> tuple[int, int]:
    """Of columns that lie between two passages: where the one ends, and where the other starts."""
    opening = [at for at in range(first, stop) if any(it.opens for it in columns[at].values())]
    if stop == len(columns):
        is_tail = not opening or _is_few(columns[opening[0] :])
        return stop if is_tail else opening[0], stop
    if not opening:
        gaps = {at: _time(columns[at]) - _time(columns[at - 1]) for at in range(first, stop + 1)}
        opening = [max(gaps, key=gaps.__getitem__)]
    return opening[0], next((at for at in opening if _is_few(columns[at:stop])), stop)


def by_passage(columns: Sequence[Column]) -> Iterator[tuple[int | None, Sequence[Column]]]:
    """With the number of the first take's passage; None for a stretch that only others sing."""
    spans: dict[int, tuple[int, int]] = {}
    for at, column in enumerate(columns):
        if own := column.get(0):
            spans[own.passage] = spans.get(own.passage, (at, at))[0], at + 1
    edges = [0, *(edge for span in spans.values() for edge in span), len(columns)]
    gaps = [_between(columns, *gap) for gap in zip(edges[::2], edges[1::2], strict=True)]
    if not spans:
        gaps = [(0, len(columns))]
    for at, (first, stop) in enumerate(gaps):
        if first < stop:
            yield None, columns[first:stop]
        if at < len(spans):
            yield at, columns[stop : gaps[at + 1][0]]


def _widths(columns: Sequence[Column]) -> list[float]:
    """In notes. A syllable may reach under the next columns, if its take has none there."""
    places, free = [0.0], dict[int, float]()  # by take, where its last syllable ends
    for column in columns:
        halves = {
            take: (LETTER_WIDTH * len(it.sung.text.text) + HYPHEN_WIDTH) / 2
            for take, it in column.items()
            if it.sung.text
        }
        place = max([places[-1] + 1, *(free.get(take, 0) + half for take, half in halves.items())])
        free |= {take: place + half for take, half in halves.items()}
        places.append(place + BREATH_WIDTH * any(it.sung.pauses for it in column.values()))
    return [after - before for before, after in pairwise(places)]


def _repose(column: Column) -> float:
    """What it is worth, in notes, to start a system with the column."""
    worth = (4 if it.opens else 2 if it.sung.text else 1 for it in column.values())
    return sum(worth) / math.sqrt(len(column))


def in_systems(columns: Sequence[Column], room: float) -> Iterator[Sequence[Column]]:
    """Of about one width, each cut for choice where many takes start a note or a breath."""
    ends, first = [0.0, *accumulate(_widths(columns))], 0
    while (count := math.ceil((left := ends[-1] - ends[first]) / room)) > 1:
        costs: dict[int, float] = {}
        for at in range(first + 1, len(columns)):
            width = ends[at] - ends[first]
            if width > room and costs:
                break
            adds_one = left - width > (count - 1) * room
            costs[at] = abs(width - left / count) - _repose(columns[at]) + room * adds_one
        if not costs:
            break
        stop = min(costs, key=costs.__getitem__)
        yield columns[first:stop]
        first = stop
    yield columns[first:]
