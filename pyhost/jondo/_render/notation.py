"""Notes in seconds to notes on a stave, with no metre: values, spelling, beams and lines."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import jondo._core as _core
from jondo._base.spelling import spelled
from jondo._document.result import Note, Result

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
LONGEST_LINE = 32  # notes, on A4
SHARPS = "FCGDAEB"  # in a signature's order; the flats go backwards


@dataclass(frozen=True)
class Spelling:
    step: str
    alter: int  # semitones
    octave: int


@dataclass(frozen=True)
class Written:
    """A note as it stands on the stave."""

    note: Note
    grace: bool  # leans on the next full note, and takes no time
    breath: bool  # a quick breath follows

    @property
    def small(self) -> bool:
        return _is_ornament(self.note)

    @property
    def sixteenths(self) -> int:
        return sixteenths(self.note.duration)


Group = list[Written]  # a beam's notes with their graces, or one longer note with its own
Line = list[Group]


def sixteenths(seconds: float) -> int:
    """The nearest written length, by ratio."""
    return min(VALUES, key=lambda length: abs(math.log(length * SIXTEENTH_S / max(seconds, 1e-3))))


def spell(midi: int, result: Result) -> Spelling:
    name = spelled(midi, result.tonic, result.mode)
    alter = {"#": 1, "b": -1}.get(name[1], 0)
    return Spelling(name[0], alter, (midi - alter) // 12 - 1)


def in_signature(step: str, fifths: int) -> int:
    """What a signature of so many sharps, or less so many flats, does to a letter."""
    return (fifths + 6 - SHARPS.index(step)) // 7


def signature(result: Result) -> int:
    """The key's. Where that is unsure, the one that leaves the fewest accidentals."""
    if result.tonic is not None and result.mode:
        return _core.key_signature(result.tonic, result.mode)
    sung = [spell(note.midi, result) for note in result.notes]
    return min(
        sorted(range(-6, 7), key=abs),
        key=lambda fifths: sum(it.alter != in_signature(it.step, fifths) for it in sung),
    )


def gap(before: Note, after: Note) -> float:
    return after.onset - before.onset - before.duration


def _between_gaps(notes: Sequence[Note]) -> list[list[Note]]:
    """Inside a phrase, notes are a breath apart only where the curve sounds between them."""
    least_s = _core.BREATH_S - SLACK_S
    cuts = [i for i, pair in enumerate(pairwise(notes), 1) if gap(*pair) >= least_s]
    return [list(notes[a:b]) for a, b in pairwise([0, *cuts, len(notes)]) if a < b]


def _is_ornament(note: Note) -> bool:
    return note.duration < SIXTEENTH_S - SLACK_S


def _with_graces(notes: Sequence[Note], breath: bool) -> Iterator[list[Written]]:
    """Each note of one breath that takes time, after the graces that lead to it."""
    graces: list[Written] = []
    runs = [list(run) for _, run in groupby(notes, _is_ornament)]
    for run in runs:
        if _is_ornament(run[0]) and len(run) <= MOST_GRACES and run is not runs[-1]:
            graces = [Written(note, grace=True, breath=False) for note in run]
            continue
        for note in run:
            yield [*graces, Written(note, grace=False, breath=breath and note is notes[-1])]
            graces = []


def _groups(notes: Sequence[Note], breath: bool) -> Iterator[Group]:
    """Runs of short notes of one size, cut evenly where they are long."""
    for (is_short, _), grouped in groupby(
        _with_graces(notes, breath), lambda it: (it[-1].sixteenths < 4, it[-1].small)
    ):
        run = list(grouped)
        parts = math.ceil(len(run) / LONGEST_BEAM) if is_short else len(run)
        for part in range(parts):
            members = run[len(run) * part // parts : len(run) * (part + 1) // parts]
            yield [written for member in members for written in member]


def _first_line(groups: Sequence[Group], notes_left: int) -> Line:
    """Near an even share of what is left, and for choice up to a breath or a long note."""
    lines = math.ceil(notes_left / LONGEST_LINE)
    costs, count = [], 0
    for group in groups:
        count += len(group)
        if count > LONGEST_LINE:
            break
        repose = 8 if group[-1].breath else min(group[-1].sixteenths / 2, 4)  # worth in notes
        adds_a_line = notes_left - count > (lines - 1) * LONGEST_LINE
        costs.append(abs(count - notes_left / lines) - repose + LONGEST_LINE * adds_a_line)
    return list(groups[: costs.index(min(costs)) + 1])


def lines(phrase: Sequence[Note]) -> list[Line]:
    """One, unless the phrase is too long for the page. No beam crosses a breath."""
    breaths = _between_gaps(phrase)
    groups = [group for notes in breaths for group in _groups(notes, notes is not breaths[-1])]
    found, done, notes_left = [], 0, len(phrase)
    while notes_left:
        found.append(_first_line(groups[done : done + LONGEST_LINE], notes_left))
        done += len(found[-1])
        notes_left -= sum(map(len, found[-1]))
    return found
