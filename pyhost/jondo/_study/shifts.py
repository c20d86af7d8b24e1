"""Likely transpositions between two melodies: see plugin/study/shifts.h."""

import jondo._core as _core
from jondo._base.units import Floats
from jondo._study.frames import extents
from jondo._study.melody import Melody


class Profile(_core.PitchProfile):
    def __init__(self, melody: Melody, weights: Floats | None = None) -> None:
        super().__init__(melody.rows, extents(melody) if weights is None else weights)
