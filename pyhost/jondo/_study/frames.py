"""A melody as a run of frames, for time warping: see plugin/study/framing.h."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.units import Floats
from jondo._study.melody import Melody

Frames = NDArray[np.float32]  # values and weights, of each feature in each frame
Indices = NDArray[np.intp]


class Costs(NamedTuple):
    """In semitones for one frame: see plugin/study/frames.h."""

    cap: float = 1.75
    warp: float = 0.6
    jump: float = np.inf
    edge: float = 0.0


def extents(melody: Melody) -> Floats:
    """How much room each note takes among the frames."""
    return _core.extent_of(melody.durations)


def pace_of(stretch: float) -> float:
    """How many times as long a melody lasts when it takes `stretch` times as many frames."""
    return _core.pace_of(stretch)


def notes_in_frames(melody: Melody, count: int) -> Indices:
    """The note that sounds in each of `count` frames."""
    return _core.notes_in_frames(melody.rows, count).astype(np.intp)


def frames_of(melody: Melody, notes: Indices, usual_s: float) -> Frames:
    """A frame for each of `notes`. Times count in units of `usual_s`, a usual note's duration."""
    return _core.frames_of(melody.rows, notes, usual_s)
