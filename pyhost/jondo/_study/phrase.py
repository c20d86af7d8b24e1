"""Finding a phrase in melodies: a quick scan of them all, then a close look at the best places."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.units import Floats
from jondo._study.frames import Costs, Indices, extents, frames_of, notes_in_frames, pace_of
from jondo._study.melody import LONG_REST_S, Melody

Outline = NDArray[np.int16]  # see plugin/study/scan.h
Outlines = tuple[Sequence[int], Sequence[bytes]]  # some melodies' numbers, and their outlines

# In the units of `extents`, in which a note of 0.2 s has 0.32. Outlines are stored in the index.
_OUTLINE_STEP = 0.3
_CLOSE_STEP = 0.15
_SCANNED_FRAMES = 96  # of a longer phrase, the scan looks for the middle
_COSTS = Costs(warp=0.4)
_STRETCHES = (0.6, 1.7)  # the bounds of `pace_of`'s argument: from half the pace to twice
_PACE_COST = 0.1  # for each factor of e: of two equal places, the one at the query's pace is first
_BREAK_S = 2.0  # a longer rest is the guitar's, unless the phrase has one half as long there
_BREAK_FRAMES = 8  # about a second of singing: so near, two rests are in the same place
_CUT_COST = 0.7  # times the share of the phrase that lies beyond a break, and so outside the hit
_SHORTEST = 0.5  # of the phrase's length: less is a scrap, and no hit
# The places that get a close look, and another in the key and at the pace that the first found.
_PLACES, _SECOND_LOOKS = 300, 60
_FOR_EACH_HIT = 3
_USUAL_FRAMES = 80  # about ten seconds of cante
_NEAR_SHIFTS = np.arange(-2, 2.1, 0.5)  # ornaments can lead the scan's estimate this far astray
_MOST_OVERLAP = 0.3  # of the shorter of two hits


def outline_of(melody: Melody) -> Outline:
    if not len(melody):
        return np.zeros(0, np.int16)
    notes = notes_in_frames(melody, _frames_in(melody, _OUTLINE_STEP))
    return np.rint(np.clip(melody.pitches[notes], 0, 127) * _core.OUTLINE_STEPS).astype(np.int16)


def _frames_in(melody: Melody, step: float) -> int:
    return max(round(float(extents(melody).sum()) / step), 2)


def _rested(melody: Melody) -> Floats:
    """The seconds of rest up to each note."""
    return np.concatenate([[0], np.cumsum(melody.rests)])


def _lengths(melody: Melody) -> Floats:
    """The seconds that are sung, and the same with the breaths. A long rest counts as a breath."""
    sung = melody.durations.sum()
    return np.array([sung, sung + np.minimum(melody.rests, LONG_REST_S).sum()])


@dataclass(frozen=True, eq=False)
class Match:
    """A place in a melody, and how the phrase lies on it."""

    number: int  # of the melody
    around: Melody  # the notes about the place
    distance: float
    shift: float  # semitones from the phrase to the melody
    notes: Indices  # for each frame, the note of the phrase and that of `around`

    @cached_property
    def span(self) -> tuple[float, float]:
        first, last = self.notes[[0, -1], 1]
        return float(self.around.onsets[first]), float(self.around.ends[last])

    def pace(self, phrase: Melody) -> float:
        """How many times as long its singing lasts. End notes may be cut, and are left out."""
        (first, their_first), (last, their_last) = self.notes[[0, -1]]
        own, theirs = (
            phrase.durations[first + 1 : last],
            self.around.durations[their_first + 1 : their_last],
        )
        return float(theirs.sum() / own.sum()) if len(own) and len(theirs) else 1.0

    def overlaps(self, other: "Match") -> bool:
        if self.number != other.number:
            return False
        (start, end), (other_start, other_end) = self.span, other.span
        shared = min(end, other_end) - max(start, other_start)
        return shared > _MOST_OVERLAP * min(end - start, other_end - other_start)


class Phrase:
    def __init__(self, melody: Melody) -> None:
        self.melody = melody
        self._usual_s = float(melody.durations.mean())
        self._notes = notes_in_frames(melody, _frames_in(melody, _CLOSE_STEP))
        self._frames = frames_of(melody, self._notes, self._usual_s)
        self._shortest = _SHORTEST * _lengths(melody)
        rests = np.pad(np.diff(_rested(melody)[self._notes]), _BREAK_FRAMES)
        near = sliding_window_view(rests, 2 * _BREAK_FRAMES + 1).max(axis=1)
        # What a hit may have after each frame. Two breaks are alike however long they are.
        self._longest_rests = np.where(near > _BREAK_S, np.inf, np.maximum(2 * near, _BREAK_S))
        outline = outline_of(melody)
        self._unscanned = max(len(outline) - _SCANNED_FRAMES, 0) // 2  # at each end
        self._outline = outline[self._unscanned :][:_SCANNED_FRAMES]

    def _scan(self, batches: Iterable[Outlines], most: int) -> NDArray[np.int32]:
        """Rows of a melody's number, the frame where the phrase ends, its cost and its shift."""
        best = np.zeros((0, 4), np.int32)
        for numbers, outlines in batches:
            joined = np.frombuffer(b"".join(outlines), np.int16)
            places = _core.scan_outlines(self._outline, joined, [len(o) // 2 for o in outlines])
            if len(best) == most:
                places = places[places[:, 2] < best[-1, 2]]
            places[:, 0] = np.asarray(numbers)[places[:, 0]]
            best = np.concatenate([best, places])
            best = best[np.argsort(best[:, 2], kind="stable")[:most]]
        return best

    def _around(self, melody: Melody, end: int) -> Melody:
        """The notes that the phrase may take up, if its scanned part ends in that frame."""
        beyond = self._unscanned * _STRETCHES[1] + len(self._outline) / 4 + 2
        before = (len(self._outline) + self._unscanned) * _STRETCHES[1] + 2
        reached = np.cumsum(extents(melody))
        first, last = np.searchsorted(
            reached, np.array([end - before, end + beyond]) * _OUTLINE_STEP
        )
        return melody[min(first, len(melody) - 1) : last + 1]

    def _look(
        self, number: int, around: Melody, shifts: list[float], stretch: float
    ) -> Match | None:
        """How the phrase lies there. None if only a scrap of the melody takes it."""
        theirs = notes_in_frames(around, _frames_in(around, _CLOSE_STEP * stretch))
        pace = pace_of(stretch)
        frames = frames_of(around, theirs, self._usual_s * pace)
        shift = min(shifts, key=lambda s: _core.follow_cost(self._frames, frames, s, _COSTS))
        cost, path = _core.follow_path(self._frames, frames, shift, _COSTS)
        notes = np.column_stack([self._notes, theirs[path]])
        # Frames leave out the rests, so the path may have run across a guitar's break.
        breaks = np.flatnonzero(np.diff(_rested(around)[notes[:, 1]]) > self._longest_rests) + 1
        kept = max(np.split(notes, breaks), key=len)
        if (_lengths(around[kept[0, 1] : kept[-1, 1] + 1]) < self._shortest).any():
            return None
        cut = 1 - len(kept) / len(notes)
        distance = cost + _PACE_COST * abs(float(np.log(pace))) + _CUT_COST * cut
        return Match(number, around, distance, shift, kept)

    def _again(self, match: Match) -> Match:
        """In the key and at the pace that the match itself shows, if that is better."""
        own, theirs = match.notes.T
        apart: Floats = match.around.pitches[theirs] - self.melody.pitches[own]
        taken = extents(match.around)[theirs[0] : theirs[-1] + 1].sum()
        asked = extents(self.melody)[own[0] : own[-1] + 1].sum()
        stretch = float(np.clip(taken / asked, *_STRETCHES))
        again = self._look(match.number, match.around, [float(np.median(apart))], stretch)
        return again if again and again.distance < match.distance else match

    def find(
        self, batches: Iterable[Outlines], melody_of: Callable[[int], Melody], top: int
    ) -> list[Match]:
        """The best places, best first, none of which overlaps another."""
        # A long phrase takes longer to look at, but the scan is surer of it.
        effort = min(_USUAL_FRAMES / len(self._notes), 1) ** 2
        places = self._scan(batches, max(round(effort * _PLACES), 2 * _FOR_EACH_HIT * top))
        matches = []
        for number in np.unique(places[:, 0]).tolist():
            melody = melody_of(number)
            for _, end, _, shift in places[places[:, 0] == number].tolist():
                shifts = (shift / _core.OUTLINE_STEPS + _NEAR_SHIFTS).tolist()
                if match := self._look(number, self._around(melody, end), shifts, 1.0):
                    matches.append(match)
        matches = _apart(matches, max(round(effort * _SECOND_LOOKS), _FOR_EACH_HIT * top))
        return _apart([self._again(self._again(match)) for match in matches], top)


def _apart(matches: list[Match], most: int) -> list[Match]:
    kept: list[Match] = []
    for match in sorted(matches, key=lambda match: match.distance):
        if len(kept) < most and not any(match.overlaps(better) for better in kept):
            kept.append(match)
    return kept
