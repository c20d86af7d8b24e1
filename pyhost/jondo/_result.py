"""What a transcription gives. Times are in seconds from the start of the recording."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from jondo import _core
from jondo._options import OptionValue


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


@dataclass(frozen=True, eq=False)
class Result:
    """A transcription."""

    notes: list[Note] = field(repr=False)
    pitch: Pitch = field(repr=False)
    tuning_hz: float
    channel: str  # "left", "right" or "mix"
    duration: float
    sample_rate: int
    source: Path | None  # the recording; None for an array
    options: dict[str, OptionValue] = field(repr=False)
    onset_cues: list[str] = field(repr=False)  # one for each note
    phrases: list[tuple[float, float]] = field(repr=False)  # start and end
    pitch_classes: list[float] = field(repr=False)  # from A
    # On pitch.times: melody, voicing, envelope, slope, volume, dip and probability.
    curves: dict[str, NDArray[np.float32]] = field(repr=False)

    @property
    def onsets(self) -> NDArray[np.float64]:
        """When each note starts."""
        return np.array([note.onset for note in self.notes], dtype=np.float64)
