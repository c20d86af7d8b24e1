"""Which note of one melody answers to which of another, whatever their key and pace."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

import jondo._core as _core
from jondo._base.units import Floats
from jondo._study.frames import Costs, Frames, Indices, extents, frames_of
from jondo._study.melody import Melody, weighted_median
from jondo._study.shifts import Profile

SAME_NOTE = 0.65  # semitones: nearer than this is a matter of intonation

_COSTS = Costs(warp=0.15, jump=8.0)
_REWARD = 1.25  # a pair of frames that costs more is worse than none
_FRAMES_A_NOTE = (1.0, 2.5)  # to choose the key, and to pair the notes
_MOST_FRAMES = 12  # for one note
_SHIFTS = 8
_ORNAMENT = 2  # notes: how far from the path a note may find its partner


@dataclass(frozen=True, eq=False)
class Alignment:
    shift: float  # semitones from A to B
    pairs: Indices  # rows of a note of A and one of B; both columns rise


def _frames(melody: Melody, usual_s: float, density: float) -> tuple[Indices, Frames]:
    """Each note has a frame at least."""
    room = extents(melody) / extents(Melody(np.array([[0, usual_s, 0]])))
    counts = np.clip(np.rint(density * room), 1, _MOST_FRAMES).astype(int)
    notes = np.repeat(np.arange(len(melody)), counts)
    return notes, frames_of(melody, notes, usual_s)


class _Warping:
    def __init__(self, a: Melody, b: Melody, pace: float, density: float) -> None:
        usual_s = float(a.durations.mean())
        self._own, self._a = _frames(a, usual_s, density)
        self._theirs, self._b = _frames(b, usual_s * pace, density)

    def path(self, shift: float) -> tuple[float, Indices]:
        """The score, and the two notes at each step."""
        score, path = _core.align_frames(self._a, self._b, shift, _COSTS, _REWARD)
        return score, np.column_stack([self._own[path[:, 0]], self._theirs[path[:, 1]]])


def intervals(a: Melody, b: Melody, pairs: Indices) -> Floats:
    return np.asarray(b.pitches[pairs[:, 1]] - a.pitches[pairs[:, 0]])


def _shift(a: Melody, b: Melody, pairs: Indices, near: float) -> float:
    """The usual interval among the pairs that are the same note."""
    same = pairs[abs(intervals(a, b, pairs) - near) < SAME_NOTE]
    return weighted_median(intervals(a, b, same), a.durations[same[:, 0]]) if len(same) else near


def _one_to_one(a: Melody, b: Melody, path: Indices, shift: float, pace: float) -> Indices:
    """The heaviest rising chain of pairs on or beside the path."""
    shared = Counter(map(tuple, path.tolist()))
    beside: dict[int, set[int]] = {}
    for i, j in shared:
        beside.setdefault(i, set()).update(range(max(j - _ORNAMENT, 0), j + _ORNAMENT + 1))
    # The best chain that uses no note of B from each one on, and its last link.
    best, last = np.zeros(len(b) + 1), np.full(len(b) + 1, -1)
    links: list[tuple[int, int, int]] = []
    for i in sorted(beside):
        for j in sorted(beside[i], reverse=True):
            if j >= len(b):
                continue
            is_same = abs(b.pitches[j] - a.pitches[i] - shift) < SAME_NOTE
            if not is_same and (i, j) not in shared:
                continue
            shorter, longer = sorted((a.durations[i] * pace, b.durations[j]))
            weight = (0.5 + shorter / longer + 0.25 * shared[i, j]) * (1 if is_same else 0.3)
            better = np.flatnonzero(best[j + 1 :] < best[j] + weight) + j + 1
            best[better], last[better] = best[j] + weight, len(links)
            links.append((i, j, int(last[j])))
    chain, link = [], int(last[-1])
    while link >= 0:
        i, j, link = links[link]
        chain.append((i, j))
    return np.array(chain[::-1], np.intp).reshape(-1, 2)


def align(a: Melody, b: Melody) -> Alignment:
    pace = float(b.durations.mean() / a.durations.mean())
    rough = _Warping(a, b, pace, _FRAMES_A_NOTE[0])
    tried = {shift: rough.path(shift) for shift in Profile(a).shifts_to(Profile(b), _SHIFTS)}
    shift = max(tried, key=lambda shift: tried[shift][0])
    path = tried[shift][1]
    for _ in range(2):
        shift = _shift(a, b, path, shift)
        own, theirs = np.unique(path[:, 0]), np.unique(path[:, 1])
        pace = float(b.durations[theirs].sum() / a.durations[own].sum())
        path = _Warping(a, b, pace, _FRAMES_A_NOTE[1]).path(shift)[1]
    pairs = _one_to_one(a, b, path, shift, pace)
    return Alignment(_shift(a, b, pairs, shift), pairs)


def anchors_of(a: Melody, b: Melody, pairs: Indices) -> Floats:
    """Rows of a time in A and the same place in B. Both columns rise."""
    i, j = pairs.T
    starts, ends = (
        np.column_stack([x[i], y[j]]) for x, y in ((a.onsets, b.onsets), (a.ends, b.ends))
    )
    kept = [starts[0]]
    for times in np.stack([starts, ends], axis=1).reshape(-1, 2):
        if (times - kept[-1]).min() > 0.005:
            kept.append(times)
    return np.array(kept)
