"""Between Hz and fractional MIDI numbers."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]

CONCERT_A4_HZ = 440.0
MIDI_A4 = 69


def to_hz(midi: ArrayLike, tuning_hz: float = CONCERT_A4_HZ) -> Floats:
    return np.asarray(tuning_hz * 2 ** ((np.asarray(midi, dtype=np.float64) - MIDI_A4) / 12))


def to_midi(hz: ArrayLike, tuning_hz: float = CONCERT_A4_HZ) -> Floats:
    """NaN where no one sings."""
    hz = np.asarray(hz, dtype=np.float64)
    return np.asarray(MIDI_A4 + 12 * np.log2(np.where(hz > 0, hz, np.nan) / tuning_hz))


def cents_from_label(hz: float, midi: int, tuning_hz: float) -> float:
    return 1200 * math.log2(hz / tuning_hz) - 100 * (midi - MIDI_A4)
