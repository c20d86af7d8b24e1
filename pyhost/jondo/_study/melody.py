"""The notes of a melody, in the one shape that every study starts from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import jondo._core as _core
from jondo._base.errors import FormatError
from jondo._base.units import Floats
from jondo._document.result import Result
from jondo._formats.annotation import annotation_of
from jondo._formats.as_corrected import as_corrected

LONG_REST_S = _core.LONG_REST_S  # a longer one says no more about the melody
_SHORTEST_NOTE_S = 0.01


@dataclass(frozen=True, eq=False)
class Melody:
    rows: Floats  # onset (s), duration (s) and pitch as sung (MIDI, with A4 at 440 Hz), in order

    @classmethod
    def of(cls, result: Result) -> "Melody":
        """From the notes alone, since those are what a person corrects."""
        return cls(as_corrected(annotation_of(result)))

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, notes: slice) -> "Melody":
        return Melody(self.rows[notes])

    @property
    def onsets(self) -> Floats:
        return self.rows[:, 0]

    @cached_property
    def durations(self) -> Floats:
        return np.maximum(self.rows[:, 1], _SHORTEST_NOTE_S)

    @property
    def pitches(self) -> Floats:
        return self.rows[:, 2]

    @cached_property
    def ends(self) -> Floats:
        return self.onsets + self.rows[:, 1]

    @cached_property
    def rests(self) -> Floats:
        """The seconds between each note and the next."""
        return np.maximum(self.onsets[1:] - self.ends[:-1], 0)


def check_length(rows: Floats, name: str) -> None:
    """For rows that no result has vouched for: overlapping notes could add up to any length."""
    if max(rows[:, 1].sum(), rows[:, 0].max(initial=0)) > _core.MAX_HOURS * 3600:
        raise FormatError(f"{name}: is longer than the limit of {_core.MAX_HOURS} hours")


def weighted_median(values: Floats, weights: Floats) -> float:
    return _core.weighted_median(values, weights)
