"""How long the singing dwells at each pitch, from the curve and not from the notes' labels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks, peak_widths

import jondo._core as _core
from jondo._base.extras import require
from jondo._base.spelling import degree_name
from jondo._base.units import Floats, to_midi
from jondo._study.corpus.columns import heading
from jondo._study.corpus.metadata import Value
from jondo._study.corpus.recordings import Take

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BIN_CENTS = 10
_REACH_CENTS = 4800  # either side of the tonic
_VIBRATO_FRAMES = 17  # one cycle at 6 Hz
_HELD_FRAMES = 60  # a shorter note is not averaged, since its glides would pull it flat
_SMOOTHING_CENTS = 15
_PROMINENCE = 0.04  # of the highest peak: a lesser one is not listed
_TAIL = 0.01  # of the time: so much at either end of the range is not shown


@dataclass(frozen=True)
class Peak:
    """A pitch at which a group dwells."""

    group: Value
    degree: str  # the nearest one, such as "♭III"
    cents: float  # from the tonic
    width: float  # cents, at half its height above the higher of the dips beside it
    share: float  # of the group's time, between those dips


def _steady_pitches(take: Take) -> tuple[Floats, Floats]:
    """MIDI numbers, and the seconds at each. Only notes count: a person may delete some."""
    result, melody = take.recording.result, take.melody
    if not result._has_curve:
        return melody.pitches, melody.durations
    pitches = [np.zeros(0)]
    for note, corrected in zip(result.notes[take.notes], melody.pitches, strict=True):
        first, last = (round(time * _core.FRAME_RATE) for time in note._span)
        hz = result.pitch.hz[first:last]
        if not hz.any():  # a note that a person drew where the curve has nothing
            pitches.append(np.full(len(hz), corrected))
            continue
        curve = to_midi(hz[hz > 0])
        if len(curve) >= _HELD_FRAMES:
            # A vibrato lingers at its two ends, which would show as two pitches.
            steady = np.convolve(curve, np.ones(_VIBRATO_FRAMES) / _VIBRATO_FRAMES, "valid")
            curve = np.pad(steady, _VIBRATO_FRAMES // 2, "edge")
        pitches.append(curve + corrected - to_midi(note.hz))
    joined = np.concatenate(pitches)
    return joined, np.full(len(joined), 1 / _core.FRAME_RATE)


def seconds_by_bin(take: Take) -> Floats:
    assert take.tonic is not None
    pitches, seconds = _steady_pitches(take)
    cents = np.clip(100 * (pitches - take.tonic), -_REACH_CENTS, _REACH_CENTS)
    bins = np.rint((cents + _REACH_CENTS) / BIN_CENTS).astype(int)
    return np.bincount(bins, seconds, 2 * _REACH_CENTS // BIN_CENTS + 1).astype(float)


def smoothed(seconds: Floats) -> Floats:
    """The share of the time in each bin."""
    shares = seconds / (seconds.sum() or 1)
    return np.asarray(gaussian_filter1d(shares, _SMOOTHING_CENTS / BIN_CENTS, mode="constant"))


def _peaks(group: Value, cents: Floats, seconds: Floats) -> list[Peak]:
    heights = smoothed(seconds)
    tops, _ = find_peaks(heights, prominence=_PROMINENCE * heights.max())
    dips = [a + int(heights[a:b].argmin()) for a, b in pairwise(tops)]
    peaks = []
    for top, low, high in zip(tops, [0, *dips], [*dips, len(heights)], strict=False):
        before, at, after = heights[top - 1 : top + 2]
        between = (before - after) / (2 * (before - 2 * at + after) or 1)  # a parabola's vertex
        place = round(float(cents[top] + BIN_CENTS * between)) + 0.0
        width = BIN_CENTS * peak_widths(heights[low : high + 1], [top - low])[0][0]
        share = round(float(heights[low:high].sum()), 3)
        peaks.append(Peak(group, degree_name(round(place / 100)), place, round(width) + 0.0, share))
    return peaks


@dataclass(frozen=True, eq=False)
class Intonation:
    """For each group, the time that it spends at each distance from the tonic."""

    by: str | None
    peaks: list[Peak] = field(repr=False)
    _cents: Floats = field(repr=False)  # the middle of each bin
    _seconds: dict[Value, Floats] = field(repr=False)
    _verses: dict[Value, int] = field(repr=False)

    def table(self) -> dict[str, list[Any]]:
        """A row for each group and each ten cents: `cents`, `seconds` and the group's `share`."""
        table: dict[str, list[Any]] = {"cents": [], "seconds": [], "share": []}
        for seconds in self._seconds.values():
            table["cents"] += self._cents.tolist()
            table["seconds"] += seconds.round(4).tolist()
            table["share"] += (seconds / (seconds.sum() or 1)).tolist()
        groups = [group for group in self._seconds for _ in self._cents]
        return {heading(self.by, table): groups} | table if self.by else table

    def plot(self) -> "Figure":
        """Draw each group's curve, with its peaks, in a new pyplot figure."""
        require("matplotlib", "matplotlib", "plotting")
        from jondo._render.figure import in_pyplot
        from jondo._study.corpus import figures

        return figures.intonation(in_pyplot, self)

    def _pooled(self) -> "Intonation":
        """Of all its groups together."""
        seconds = np.sum(list(self._seconds.values()), axis=0)
        peaks = _peaks(None, self._cents, seconds)
        return Intonation(
            None, peaks, self._cents, {None: seconds}, {None: sum(self._verses.values())}
        )

    def _shown(self) -> slice:
        """The bins that are worth drawing."""
        reached = np.cumsum(sum(map(smoothed, self._seconds.values()))) / len(self._seconds)
        first, last = np.searchsorted(reached, [_TAIL, 1 - _TAIL])
        return slice(max(int(first) - 10, 0), int(last) + 11)


def intonation_of(groups: Mapping[Value, Sequence[Take]], by: str | None) -> Intonation:
    """Every take must have a tonic."""
    seconds = {group: np.sum([*map(seconds_by_bin, it)], axis=0) for group, it in groups.items()}
    cents = np.arange(-_REACH_CENTS, _REACH_CENTS + 1, BIN_CENTS, dtype=float)
    peaks = [peak for group, own in seconds.items() for peak in _peaks(group, cents, own)]
    sung = np.flatnonzero(np.sum(list(seconds.values()), axis=0))
    kept = slice(
        max(sung.min(initial=len(cents) // 2) - 10, 0), sung.max(initial=len(cents) // 2) + 11
    )
    counts = {group: len(takes) for group, takes in groups.items()}
    return Intonation(by, peaks, cents[kept], {k: it[kept] for k, it in seconds.items()}, counts)
