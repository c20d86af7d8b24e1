"""One take as it lies on a typical melody, and where it departs from that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Literal

import numpy as np

from jondo._base.units import Floats
from jondo._document.result import Result
from jondo._study.alignment import SAME_NOTE
from jondo._study.corpus.recordings import Take
from jondo._study.corpus.typical import Laid
from jondo._study.differences import rounded
from jondo._study.melody import Melody

Kind = Literal["same", "changed", "missing", "added"]

_SLACK_S = 1.0  # a take's own notes are squeezed in unless they need twice the room and this much


@dataclass(frozen=True)
class Departure:
    """Notes in a row that a take sings otherwise than the typical melody."""

    kind: Literal["changed", "missing", "added"]
    line: int  # of the typical melody
    start: float  # s, in the recording
    end: float
    typical_start: float  # s, in the typical melody
    typical_end: float
    notes: int
    semitones: float | None  # from the typical notes, if changed


@dataclass(frozen=True)
class Step:
    """A note of a take, of the typical melody, or one of each. Both are indices."""

    kind: Kind
    note: int | None
    typical: int | None
    near: int  # the typical melody's note at that place


@dataclass(frozen=True, eq=False)
class AlignedTake:
    """One verse, against the typical melody."""

    name: str
    verse: int
    transposition: float  # semitones from the typical melody
    pace: float  # how many times as long its singing lasts
    matched: float  # the share of its notes and the typical ones that are the same in both
    _take: Take = field(repr=False)
    _laid: Laid = field(repr=False)
    _typical: Result = field(repr=False)
    _melody: Melody = field(repr=False)  # the typical one

    @cached_property
    def _steps(self) -> list[Step]:
        steps, sung = list[Step](), 0
        apart = abs(self._laid.pitches - self._melody.pitches)
        for index, partner in enumerate(self._laid.partners.tolist()):
            if partner < 0:
                steps.append(Step("missing", None, index, index))
                continue
            # What is added after a breath leads into the next note, and not out of the last.
            rests = self._take.melody.rests[max(sung - 1, 0) : partner]
            turn = sung + int(rests.argmax()) if sung and rests.max(initial=0) > 0.2 else partner
            steps += [
                Step("added", note, None, index if note >= turn else max(index - 1, 0))
                for note in range(sung, partner)
            ]
            steps.append(
                Step("same" if apart[index] < SAME_NOTE else "changed", partner, index, index)
            )
            sung = partner + 1
        last = int(np.flatnonzero(self._laid.partners >= 0).max(initial=0))
        return steps + [Step("added", it, None, last) for it in range(sung, len(self._take.melody))]

    @cached_property
    def _anchors(self) -> Floats:
        """Rows of a time in the recording and the same place in the typical melody."""
        own = np.flatnonzero(self._laid.partners >= 0)
        pairs = (self._take.melody, self._laid.partners[own]), (self._melody, own)
        times = [np.column_stack([it.onsets[notes], it.ends[notes]]).ravel() for it, notes in pairs]
        return np.maximum.accumulate(np.column_stack(times))

    @cached_property
    def _places(self) -> Floats:
        """Each note's start and end in the typical melody's time; NaN where that has no room."""
        melody, paired = self._take.melody, self._laid.partners[self._laid.partners >= 0]
        times = np.column_stack([melody.onsets, melody.ends])
        places = np.full_like(times, np.nan)
        places[paired] = self._anchors[:, 1].reshape(-1, 2)
        ends = np.r_[-np.inf, places[paired, 1]], np.r_[places[paired, 0], np.inf]
        for first, last, start, end in zip(
            np.r_[0, paired + 1], np.r_[paired, len(melody)], *ends, strict=True
        ):
            if first == last:
                continue
            run, pace = times[first:last], self.pace
            if np.isinf(start) or np.isinf(end):
                anchor = self._anchors[0 if np.isinf(start) else -1]
                beyond = (run - anchor[0]) / pace + anchor[1]
                fits = beyond.min() > -_SLACK_S and beyond.max() < self._melody.ends[-1] + _SLACK_S
                places[first:last] = beyond if fits else np.nan
            elif melody.durations[first:last].sum() / pace < 2 * (end - start) + _SLACK_S:
                # The note before them gives up its share of the room.
                run = times[first - 1 : last]
                between = (run[0, 0], times[last, 0]), (places[first - 1, 0], end)
                places[first - 1 : last] = np.interp(run, *between)
        return places

    @property
    def _pitches(self) -> Floats:
        """In the typical melody's key."""
        return self._take.melody.pitches - self._laid.shift

    def _detours(self) -> Iterator[tuple[float, float]]:
        """Where it sings what has no room in the typical melody, and for how many seconds."""
        melody, is_out = self._take.melody, np.isnan(self._places[:, 0])
        for first, last in np.flatnonzero(np.diff(np.r_[0, is_out, 0])).reshape(-1, 2):
            at = np.interp(melody.onsets[first], *self._anchors.T)
            yield float(at), float(melody.durations[first:last].sum())

    def _line(self, step: Step) -> int:
        return self._typical.notes[step.near].line or 1

    def _departure(self, steps: Sequence[Step]) -> Departure:
        kind, melody, typical = steps[0].kind, self._take.melody, self._melody
        assert kind != "same"
        own = [it.note for it in steps if it.note is not None]
        usual = [it.typical for it in steps if it.typical is not None]
        if usual:
            there = np.array([typical.onsets[usual[0]], typical.ends[usual[-1]]])
            here = np.interp(there, *self._anchors.T[::-1])
        if own:
            here = np.array([melody.onsets[own[0]], melody.ends[own[-1]]])
        if not usual:
            there = self._places[[own[0], own[-1]], [0, 1]]
            there = np.interp(here, *self._anchors.T) if np.isnan(there).any() else there
        semitones = None
        if kind == "changed":
            semitones = rounded(np.median(self._pitches[own] - typical.pitches[usual]), 1)
        start, end, *places = (rounded(it) for it in (*here, *there))
        return Departure(
            kind, self._line(steps[0]), start, end, places[0], places[1], len(steps), semitones
        )

    @cached_property
    def departures(self) -> list[Departure]:
        is_higher = self._laid.pitches > self._melody.pitches

        def sort(step: Step) -> tuple[Kind, int, bool]:
            return step.kind, self._line(step), step.kind == "changed" and is_higher[step.near]

        runs = groupby(self._steps, sort)
        return [self._departure(list(run)) for (kind, *_), run in runs if kind != "same"]
