"""A melody as a run of frames, for the time warping in plugin/study.

Frames are laid along sung time, with the rests left out. Long notes get less than their share,
since singers differ most in how long they hold a note.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jondo._base.units import Floats
from jondo._study.melody import LONG_REST_S, Melody

Frames = NDArray[np.float32]  # values and weights, of each feature in each frame
Indices = NDArray[np.intp]

_HOLDING = 0.7  # a note's extent is its duration to this power
_SHORT_NOTE = 0.3  # of the usual one; the lengths of shorter notes are all alike
# Of the pitch, the log duration, the steps from and to the neighbours, and the rests on each side.
_WEIGHTS = np.array([1.0, 0.4, 0.1, 0.2, 0.3, 0.3])
_BEFORE, _AFTER = [2, 4], [3, 5]


class Costs(NamedTuple):
    """In semitones for one frame: see plugin/study/frames.h."""

    cap: float = 1.75
    warp: float = 0.6
    jump: float = np.inf
    edge: float = 0.0


def extents(melody: Melody) -> Floats:
    """How much room each note takes among the frames."""
    return melody.durations**_HOLDING


def pace_of(stretch: float) -> float:
    """How many times as long a melody lasts when it takes `stretch` times as many frames."""
    return float(stretch ** (1 / _HOLDING))


def notes_in_frames(melody: Melody, count: int) -> Indices:
    """The note that sounds in each of `count` frames."""
    reached = np.cumsum(extents(melody))
    return np.asarray(np.searchsorted(reached, (np.arange(count) + 0.5) * reached[-1] / count))


def frames_of(melody: Melody, notes: Indices, usual_s: float) -> Frames:
    """A frame for each of `notes`. Times count in units of `usual_s`, a usual note's duration."""
    frames = np.zeros((2, len(_WEIGHTS), len(melody)), np.float32)
    values, weights = frames
    values[0] = melody.pitches
    values[1] = np.log(melody.durations / usual_s + _SHORT_NOTE)
    values[2, 1:] = values[3, :-1] = values[0, 1:] - values[0, :-1]
    values[4, 0] = values[5, -1] = 1
    values[4, 1:] = values[5, :-1] = np.minimum(melody.rests / LONG_REST_S, 1)
    weights[:] = _WEIGHTS[:, None]
    # An excerpt may be cut anywhere, so nothing is known of what lies beyond its ends.
    weights[_BEFORE, 0] = weights[_AFTER, -1] = 0
    return frames.take(notes, axis=2)
