"""Notes that sound at once: duplicates, chords and held notes. Rows are in order of onset."""

import numpy as np
from numpy.typing import NDArray

from jondo._base.units import Floats

TOGETHER_S = 0.03  # the notes of a chord start within this, when a hand plays it
LEGATO_S = 0.05  # a player holds a key this far into the next note, however short the notes are
SAME_S = 0.001
HELD_S = 0.1


def duplicates(rows: Floats) -> NDArray[np.bool_]:
    """Each note that repeats an earlier row's onset, duration and pitch. Any order will do."""
    repeated = np.ones(len(rows), bool)
    repeated[np.unique(np.round(rows, 4), axis=0, return_index=True)[1]] = False
    return repeated


def chords(rows: Floats) -> NDArray[np.bool_]:
    """Each note that starts with the next, and sounds on with it."""
    onsets, ends = rows[:, 0], rows[:, 0] + rows[:, 1]
    room = np.diff(onsets, append=np.inf)
    shared = np.append(np.minimum(ends[:-1], ends[1:]) - onsets[1:], 0)[: len(rows)]
    return np.asarray((room < SAME_S) | ((room <= TOGETHER_S + 1e-9) & (shared > LEGATO_S)))


def held_notes(rows: Floats) -> NDArray[np.bool_]:
    """Each note that sounds on through the next, where so many do that there are two voices."""
    onsets, ends = rows[:, 0], rows[:, 0] + rows[:, 1]
    lengths = np.minimum(rows[:, 1], np.diff(onsets, append=np.inf))
    least = np.maximum(0.8 * lengths, HELD_S)[1:]
    held = np.append(ends[:-1] - onsets[1:] > least, False)[: len(rows)]
    covered = np.maximum.accumulate(ends)[:-1] - onsets[1:] > least
    return np.asarray(held & (held.sum() >= 3 and covered.mean() > 0.25))


def is_monophonic(rows: Floats) -> bool:
    """Legato and duplicates do not count against it."""
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    rows = rows[~duplicates(rows)]
    return not (chords(rows).any() or held_notes(rows).any())
