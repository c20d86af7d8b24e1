"""What a transcription gives. Times are in seconds from the start of the recording."""

import os
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from jondo import _core, _formats
from jondo._extras import require
from jondo._options import OptionValue

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _same(a: object, b: object) -> bool:
    """Equality that looks into arrays, and into dictionaries of them."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        return np.array_equal(a, b)
    return a == b


@dataclass(frozen=True)
class Note:
    """One sung note. `midi` is its label on the recording's tuning; `hz` is its pitch as sung."""

    onset: float
    duration: float
    midi: int
    hz: float
    confidence: float = 1.0  # 0 to 1
    cents: float = 0.0  # from the label to the pitch as sung
    loudness_db: float = 0.0  # re full scale
    vibrato_rate_hz: float | None = None
    vibrato_extent_cents: float | None = None  # half the swing from trough to peak

    @property
    def name(self) -> str:
        """The label in letters, such as "C#4"."""
        return _core.note_name(self.midi)


@dataclass(frozen=True, eq=False)
class Pitch:
    """A pitch curve; `hz` is 0 where no one sings."""

    times: NDArray[np.float64]
    hz: NDArray[np.float32]

    def __eq__(self, other: object) -> bool:
        return _same(vars(self), vars(other)) if isinstance(other, Pitch) else NotImplemented


@dataclass(frozen=True, eq=False)
class Result:
    """A transcription. Two are equal if they found the same, wherever the recording lies."""

    notes: list[Note] = field(repr=False)
    pitch: Pitch = field(repr=False)
    tuning_hz: float
    channel: str  # "left", "right" or "mix"
    duration: float
    sample_rate: int
    source: Path | None = field(compare=False)  # the recording; None for an array
    options: dict[str, OptionValue] = field(repr=False)
    onset_cues: list[str] = field(repr=False)  # one for each note
    phrases: list[tuple[float, float]] = field(repr=False)  # start and end
    pitch_classes: list[float] = field(repr=False)  # from A
    # On pitch.times: melody, voicing, envelope, slope, volume, dip and probability.
    curves: dict[str, NDArray[np.float32]] = field(repr=False)
    # The caller's own array, if one was transcribed: not a copy, and left out of a pickle.
    _samples: NDArray[Any] | None = field(default=None, repr=False, compare=False)

    @property
    def onsets(self) -> NDArray[np.float64]:
        """When each note starts."""
        return np.array([note.onset for note in self.notes], dtype=np.float64)

    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        bends: bool = False,
        stages: bool = False,
    ) -> Path:
        """Write the result in the format that the suffix names, and return the path.

        `bends` adds the sung curve to a MIDI file; `stages` adds the stages to a figure.
        """
        return _formats.save(self, path, format, bends=bends, stages=stages)

    def plot(self, start: float = 0, end: float | None = None, *, stages: bool = False) -> "Figure":
        """Draw the notes and the curve over the spectrogram, in a new pyplot figure.

        `stages` adds the melody before and after the vocal filter, and the onset functions.
        """
        require("matplotlib", "matplotlib", "plotting")
        from jondo._formats.figure import plot

        return plot(self, start, end, stages)

    def _repr_html_(self) -> str:
        from jondo._formats.notebook import to_html

        return to_html(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        compared = (each.name for each in fields(self) if each.compare)
        return all(_same(getattr(self, name), getattr(other, name)) for name in compared)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_samples": None}
