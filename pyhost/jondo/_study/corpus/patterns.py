"""Figures and cadences that more verses share than chance would give.

A figure is a run of intervals, so key and pace do not count.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, product, takewhile
from statistics import median
from typing import Literal, get_args

import numpy as np

from jondo._base.spelling import degree_name
from jondo._base.units import Floats
from jondo._study.corpus.chance import REST, WIDEST, Chance
from jondo._study.corpus.metadata import Value
from jondo._study.corpus.recordings import Take
from jondo._study.corpus.typical import commonest
from jondo._study.corpus.verses import grouped
from jondo._study.differences import rounded
from jondo._study.frames import Indices
from jondo._study.melody import Melody

FEWEST_NOTES, MOST_NOTES = 5, 16
FEWEST_VERSES = 3
# A figure holds no rest, and a cadence ends at one. A short gap counts only after a held note.
_REST_S, _BREATH_S, _HELD_S = 0.5, 0.1, 0.8
_LOOSE_NOTES = 8  # from so many, one note or one interval may be a semitone off
_LOOSE_SCORE = 1.0  # if so many are that chance does not explain them
_OPENING = _LOOSE_NOTES - 1  # letters, by which such figures are looked up
_LEAST_SCORE = 3.0
SURE_SCORE = 10.0  # thousands of figures are tried, so a lower score may still be chance
_CANDIDATES = 1500  # of each kind, that get an exact score, after a rough one
_IN_ONE_CONTEXT = 0.2  # about how likely a figure's degree and the steps before it are
_SUNG_SHARE = 2 / 3  # of an interval; the rest is the labels', which settle a doubtful one
# A figure gives way to one in more verses that has so much of its score and of its notes.
_CORE_SCORE, _CORE_NOTES = 2 / 3, 0.8
_MOST_SHARED = 0.5  # of a figure's notes, over all its places: with more, it repeats a better one

# A melody is a string, which Python cuts and counts quickly: a letter for each step.
_REST = chr(REST)

Kind = Literal["figure", "cadence"]


@dataclass(frozen=True)
class Occurrence:
    """A place where a figure is sung."""

    name: str
    start: float  # s
    end: float
    verse: int
    line: int | None
    cents_from_tonic: float | None  # of its last note
    exact: bool  # False where a note or an interval is a semitone off
    _take: Take = field(repr=False, compare=False)
    _notes: Floats = field(repr=False, compare=False)  # onset, duration and pitch


@dataclass(frozen=True)
class Pattern:
    """A figure, in any key and at any pace."""

    kind: Kind  # a cadence ends at a rest
    intervals: tuple[int, ...]  # semitones
    degrees: tuple[str, ...]  # on which it is sung most; empty where no tonic is known
    score: float  # the log of the likelihood ratio against chance
    verses: int  # that have it
    expected: float  # verses that would by chance
    counts: dict[Value, int]  # verses that have it, in each group
    occurrences: list[Occurrence] = field(repr=False)
    # As it is usually sung: onset, duration, and semitones from the tonic or else the last note.
    _notes: Floats = field(repr=False, compare=False)


def _is_rest(melody: Melody) -> list[bool]:
    """After each note but the last."""
    shortest = np.where(melody.durations[:-1] >= _HELD_S, _BREATH_S, _REST_S)
    return list((melody.rests >= shortest).tolist())


class _Text:
    """The intervals of every verse in one string. A repeated note counts once."""

    def __init__(self, takes: Sequence[Take]) -> None:
        letters, self.notes = list[str](), list[tuple[int, int, int]]()
        self.degrees: list[int] = []
        for number, take in enumerate(takes):
            melody = take.melody
            labels = np.array([note.midi for note in take.recording.result.notes[take.notes]])
            steps = _SUNG_SHARE * np.diff(melody.pitches) + (1 - _SUNG_SHARE) * np.diff(labels)
            steps = np.rint(steps).clip(-WIDEST, WIDEST).astype(int).tolist()
            first, tonic = 0, melody.pitches[-1] if take.tonic is None else take.tonic
            above = np.rint(melody.pitches - tonic).astype(int).tolist()
            for last, (step, rests) in enumerate(
                zip([*steps, 0], [*_is_rest(melody), True], strict=True)
            ):
                if step or rests:
                    letters.append(_REST if rests else chr(WIDEST + step))
                    self.notes.append((number, first, last))  # that the letter leads away from
                    self.degrees.append(above[last] % 12)
                    first = last + 1
        self.letters = "".join(letters)
        self.verse_at = [number for number, _, _ in self.notes]
        self._openings = defaultdict[str, list[int]](list)
        for at in range(len(self.letters)):
            self._openings[self.letters[at : at + _OPENING]].append(at)

    def recurring(self) -> Iterator[tuple[str, list[int]]]:
        """Each run of letters that two verses share, and where it starts."""
        growing = [list(range(len(self.letters)))]
        for length in range(1, MOST_NOTES + 1):
            longer = []
            for places in growing:
                found = defaultdict[str, list[int]](list)
                for at in places:
                    found[self.letters[at : at + length]].append(at)
                for figure, starts in found.items():
                    if self.verse_at[starts[0]] != self.verse_at[starts[-1]]:
                        yield figure, starts
                        longer += [starts] * (figure[-1] != _REST)
            growing = longer

    def places(self, figure: str) -> Iterator[int]:
        return (
            at
            for at in self._openings.get(figure[:_OPENING], ())
            if self.letters.startswith(figure, at)
        )


def _kind(figure: str) -> Kind:
    return "cadence" if figure[-1] == _REST else "figure"


def _notes_in(figure: str) -> int:
    return len(figure) + (figure[-1] != _REST)


def _variants(figure: str) -> Iterator[str]:
    """With one interval a semitone off, and the next as it was or making up for it."""
    size = _notes_in(figure) - 1
    for at, move, back in product(range(size), (-1, 1), (0, 1)):
        moved = list(map(ord, figure))
        moved[at] += move
        if back and at + 1 == size:
            continue
        if back:
            moved[at + 1] -= move
        if all(0 <= it <= 2 * WIDEST and it != REST for it in moved[:size]):
            yield "".join(map(chr, moved))


def _steps(*figures: str) -> Indices:
    return np.array([list(map(ord, figure)) for figure in figures])


def _score(verses: int, expected: float, among: int) -> float:
    """The figure was taken from one verse, so that one is no evidence."""
    others, expected = verses - 1, max(expected, 1e-12)
    if others <= expected:
        return 0.0
    lacking = among - others
    return others * math.log(others / expected) + lacking * math.log(lacking / (among - expected))


@dataclass(frozen=True)
class _Candidate:
    figure: str
    places: list[int]
    verses: int
    expected: float
    score: float

    @cached_property
    def notes(self) -> set[int]:
        return {at + note for at in self.places for note in range(_notes_in(self.figure))}


def _is_offshoot(found: _Candidate, lesser: Iterable[_Candidate]) -> bool:
    """Some places of a figure go on alike for a note or two, which makes no better figure."""
    return any(
        it.verses > found.verses and len(it.notes & found.notes) >= _CORE_NOTES * len(found.notes)
        for it in takewhile(lambda it: it.score >= _CORE_SCORE * found.score, lesser)
        if _kind(it.figure) == _kind(found.figure)
    )


def _candidates(text: _Text, among: int) -> list[_Candidate]:
    """Best first."""
    chance, sizes = (
        Chance(_steps(text.letters)[0], np.array(text.degrees)),
        np.bincount(text.verse_at),
    )
    surprise = [0.0, *np.cumsum(chance.surprise()).tolist()]

    def scored(figure: str, places: list[int], rate: float) -> _Candidate:
        verses, expected = len({text.verse_at[at] for at in places}), -np.expm1(-rate * sizes).sum()
        return _Candidate(
            figure, places, verses, float(expected), _score(verses, float(expected), among)
        )

    def roughly(figure: str, places: list[int]) -> float:
        usual = median([surprise[at + len(figure)] - surprise[at] for at in places[:9]])
        return scored(figure, places, _IN_ONE_CONTEXT * math.exp(-usual)).score

    recurring = [it for it in text.recurring() if FEWEST_NOTES <= _notes_in(it[0]) <= MOST_NOTES]
    recurring.sort(key=lambda it: -roughly(*it))
    kinds = ([it for it in recurring if _kind(it[0]) == kind] for kind in get_args(Kind))
    found = []
    for figure, places in (it for each in kinds for it in each[:_CANDIDATES]):
        forms = [figure, *(_variants(figure) if _notes_in(figure) >= _LOOSE_NOTES else ())]
        rates = chance.rates(_steps(*forms), places)
        it = scored(figure, places, rates[0])
        if others := [at for form in forms[1:] for at in text.places(form)]:
            loose = scored(figure, sorted(places + others), rates.sum())
            # The verses that have it only loosely are evidence of their own.
            more, by_chance = loose.verses - it.verses, loose.expected - it.expected
            evidence = _score(more + 1, by_chance, among - it.verses + 1)
            if evidence >= _LOOSE_SCORE:
                it = replace(loose, score=it.score + evidence)
        if it.verses >= FEWEST_VERSES:
            found.append(it)
    return sorted((it for it in found if it.score >= _LEAST_SCORE), key=lambda it: -it.score)


def _occurrence(text: _Text, takes: Sequence[Take], figure: str, at: int) -> Occurrence:
    numbers, firsts, lasts = np.array(text.notes[at : at + _notes_in(figure)]).T
    take = takes[numbers[0]]
    # Of a repeated note at either end, only the one that touches the figure is in it.
    firsts[0] = lasts[0]
    lasts[-1] = lasts[-1] if figure[-1] == _REST else firsts[-1]
    melody = take.melody
    starts, ends, pitches = melody.onsets[firsts], melody.ends[lasts], melody.pitches[firsts]
    return Occurrence(
        name=take.name,
        start=rounded(starts[0]),
        end=rounded(ends[-1]),
        verse=take.number,
        line=take.recording.result.notes[take.notes.start + firsts[len(firsts) // 2]].line,
        cents_from_tonic=None
        if take.tonic is None
        else rounded(100 * (pitches[-1] - take.tonic), 0),
        exact=text.letters.startswith(figure, at),
        _take=take,
        _notes=np.column_stack([starts, ends - starts, pitches]),
    )


def _usual_notes(occurrences: Sequence[Occurrence]) -> tuple[Floats, bool]:
    """On the degree where it is sung most, and whether any place has a tonic to count that from."""
    durations = np.median([it._notes[:, 1] for it in occurrences], axis=0)
    keyed = [it._notes[:, 2] - it._take.tonic for it in occurrences if it._take.tonic is not None]
    sung = np.array(keyed or [it._notes[:, 2] - it._notes[-1, 2] for it in occurrences])
    heights = sung.mean(axis=1)
    usual = commonest(heights[:: 1 + len(heights) // 1000])
    pitches = np.median(sung[abs(heights - usual) <= max(0.5, abs(heights - usual).min())], axis=0)
    return np.column_stack([np.cumsum(durations) - durations, durations, pitches]), bool(keyed)


def _pattern(text: _Text, takes: Sequence[Take], found: _Candidate, by: str | None) -> Pattern:
    figure, size, places = found.figure, _notes_in(found.figure), list[int]()
    for at in found.places:  # a figure that goes round overlaps itself
        places += [at] * (not places or at >= places[-1] + size - 1)
    occurrences = [_occurrence(text, takes, figure, at) for at in places]
    having = {it._take for it in occurrences}
    intervals = tuple(ord(letter) - WIDEST for letter in figure[: size - 1])
    notes, has_tonic = _usual_notes(occurrences)
    groups = grouped(takes, by) if by else {}
    return Pattern(
        kind=_kind(figure),
        intervals=intervals,
        degrees=tuple(degree_name(round(it)) for it in notes[:, 2].tolist() if has_tonic),
        score=rounded(found.score, 1),
        verses=len(having),
        expected=float(f"{found.expected:.2g}"),
        counts={value: len(having.intersection(group)) for value, group in groups.items()},
        occurrences=occurrences,
        _notes=notes,
    )


def patterns_in(takes: Sequence[Take], by: str | None) -> Iterator[Pattern]:
    """The most telling first. A piece of a better one of its kind is left out."""
    text = _Text(takes)
    candidates = _candidates(text, len(takes))
    covered = {kind: set[int]() for kind in get_args(Kind)}
    for rank, found in enumerate(candidates, 1):
        taken = covered[_kind(found.figure)]
        is_new = len(found.notes & taken) <= _MOST_SHARED * len(found.notes)
        if is_new and not _is_offshoot(found, islice(candidates, rank, None)):
            taken |= found.notes
            yield _pattern(text, takes, found, by)
