"""Stretches of time, in seconds. web/music/spans.ts has the same operations."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

Interval = tuple[float, float]  # a start and an end
EXACT_S = 1e-6  # note files hold microseconds


@dataclass(frozen=True)
class Span:
    """An item of a layer, such as a verse or a word."""

    start: float
    end: float
    text: str = ""
    _other_keys: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    edited: bool = False  # a person set it; of a word, its start is pinned


def united(intervals: Iterable[Interval]) -> list[Interval]:
    """In order, with those that overlap or meet made one. The functions below need that."""
    joined: list[Interval] = []
    for start, end in sorted(intervals):
        if joined and start <= joined[-1][1] + EXACT_S:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((start, end))
    return joined


def overlapping(intervals: Sequence[Interval], start: float, end: float) -> range:
    """The indices of those that share more than an edge with the stretch."""
    first = bisect_right(intervals, start + EXACT_S, key=lambda it: it[1])
    return range(first, bisect_left(intervals, end - EXACT_S, key=lambda it: it[0]))


def outside(intervals: Iterable[Interval], holes: Sequence[Interval]) -> list[Interval]:
    """The parts of `intervals` that lie in none of `holes`."""
    parts = []
    for start, end in intervals:
        for index in overlapping(holes, start, end):
            parts.append((start, holes[index][0]))
            start = holes[index][1]
        parts.append((start, end))
    return [(start, end) for start, end in parts if end - start > EXACT_S]


def clipped(intervals: Iterable[Interval], start: float, end: float) -> list[Interval]:
    return [(max(a, start), min(b, end)) for a, b in intervals if a < end and b > start]
