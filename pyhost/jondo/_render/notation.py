"""Notes in seconds to notes on a stave, with no metre: values, beams and systems."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal

from jondo._document.form import NoteText
from jondo._document.result import Note

SIXTEENTH_S = 0.125  # 120 quarters a minute, which makes the commonest note of cante an eighth
# By length in sixteenths: the value, and whether it is dotted.
VALUES = {
    1: ("16th", False),
    2: ("eighth", False),
    4: ("quarter", False),
    6: ("quarter", True),
    8: ("half", False),
    12: ("half", True),
    16: ("whole", False),
}
HELD_S = 2.5  # longer than a whole: takes a fermata
SLACK_S = 1e-6  # so that a gap of just 0.2 s is a breath, however its ends were rounded
LONGEST_BEAM = 6  # notes
MOST_GRACES = 3  # a longer run of small notes is a passage, and takes its own time
# Widths are counted in notes.
SYSTEM_WIDTH = 32  # on A4
LETTER_WIDTH, HYPHEN_WIDTH = 0.4, 0.6


@dataclass(frozen=True)
class Sung:
    """A note as it stands on the stave."""

    note: Note
    text: NoteText | None = None
    extend: Literal["start", "stop"] | None = None  # a melisma's line, after a word's end
    breath: bool = False  # a quick breath follows
    rest_s: float | None = None  # the phrase ends, and so much silence follows
    grace: bool = False  # leans on the next full note, and takes no time

    @property
    def small(self) -> bool:
        """Never with a syllable: programs shrink the text of a small note, and move a grace's."""
        return self.note.duration < SIXTEENTH_S - SLACK_S and not self.text

    @property
    def sixteenths(self) -> int:
        return sixteenths(self.note.duration)

    @property
    def pauses(self) -> bool:
        return self.breath or self.rest_s is not None


Group = list[Sung]  # a beam's notes with their graces, or one longer note with its own
System = list[Group]


def sixteenths(seconds: float) -> int:
    """The nearest written length, by ratio."""
    return min(VALUES, key=lambda length: abs(math.log(length * SIXTEENTH_S / max(seconds, 1e-3))))


def _stretches(sung: Sequence[Sung]) -> list[Sequence[Sung]]:
    """Each is of one breath and one syllable."""
    cuts = [
        at
        for at, (before, after) in enumerate(pairwise(sung), 1)
        if before.pauses or before.extend == "stop" or after.text
    ]
    return [sung[first:stop] for first, stop in pairwise([0, *cuts, len(sung)])]


def _with_graces(stretch: Sequence[Sung]) -> Iterator[list[Sung]]:
    """Each note that takes time, after the graces that lead to it."""
    graces: list[Sung] = []
    runs = [list(run) for _, run in groupby(stretch, lambda it: it.small)]
    for run in runs:
        if run[0].small and len(run) <= MOST_GRACES and run is not runs[-1]:
            graces = [replace(it, grace=True) for it in run]
            continue
        for sung in run:
            yield [*graces, sung]
            graces = []


def _groups(stretch: Sequence[Sung]) -> Iterator[Group]:
    """Runs of short notes of one size, cut evenly where they are long."""
    for (is_short, _), grouped in groupby(
        _with_graces(stretch), lambda it: (it[-1].sixteenths < 4, it[-1].small)
    ):
        run = list(grouped)
        parts = math.ceil(len(run) / LONGEST_BEAM) if is_short else len(run)
        for part in range(parts):
            members = run[len(run) * part // parts : len(run) * (part + 1) // parts]
            yield [sung for member in members for sung in member]


def _width(group: Group) -> float:
    text = group[0].text
    under = LETTER_WIDTH * len(text.text) + HYPHEN_WIDTH if text else 0
    return max(len(group), under) + (group[-1].rest_s is not None)


def _repose(group: Group, following: Group | None) -> float:
    """What it is worth, in notes, to end a system after the group."""
    text = following[0].text if following else None
    by_text = 0 if text is None else 6 if text.starts_word else 3
    return by_text + (8 if group[-1].pauses else min(group[-1].sixteenths / 2, 4))


def _first_system(groups: Sequence[Group], left: float) -> System:
    """Near an even share of what is left, and for choice up to a breath, a word or a long note."""
    count = math.ceil(left / SYSTEM_WIDTH)
    costs: list[float] = []
    width = 0.0
    for group, following in pairwise([*groups, None]):
        assert group
        width += _width(group)
        if width > SYSTEM_WIDTH and costs:
            break
        adds_one = left - width > (count - 1) * SYSTEM_WIDTH + 1e-6
        costs.append(
            abs(width - left / count) - _repose(group, following) + SYSTEM_WIDTH * adds_one
        )
    return list(groups[: costs.index(min(costs)) + 1])


def systems(passage: Sequence[Sung]) -> list[System]:
    """One, unless the passage is too long for the page. No beam crosses a breath or a syllable."""
    groups = [group for stretch in _stretches(passage) for group in _groups(stretch)]
    found, done, left = [], 0, sum(map(_width, groups))
    while done < len(groups):
        found.append(_first_system(groups[done : done + SYSTEM_WIDTH + 1], left))
        done += len(found[-1])
        left -= sum(map(_width, found[-1]))
    return found
