"""Which note of one melody answers to which of another: see plugin/study/pairing.h."""

from dataclasses import dataclass

import numpy as np

import jondo._core as _core
from jondo._base.units import Floats
from jondo._study.frames import Indices
from jondo._study.melody import Melody

SAME_NOTE = _core.SAME_NOTE  # semitones: nearer than this is a matter of intonation


@dataclass(frozen=True, eq=False)
class Alignment:
    shift: float  # semitones from A to B
    pairs: Indices  # rows of a note of A and the one in its place in B; both columns rise


def align(a: Melody, b: Melody) -> Alignment:
    """Whatever their key and pace. Other threads run meanwhile."""
    shift, pairs = _core.pair_notes(a.rows, b.rows)
    return Alignment(shift, pairs.astype(np.intp))


def anchors_of(a: Melody, b: Melody, pairs: Indices) -> Floats:
    """Rows of a time in A and the same place in B. Both columns rise."""
    return _core.anchors_of(a.rows, b.rows, pairs)
