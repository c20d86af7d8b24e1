"""Units that the readers and the measures share."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def hz_of(midi: ArrayLike) -> Floats:
    return np.asarray(440 * 2 ** ((np.asarray(midi, dtype=np.float64) - 69) / 12))


def midi_of(hz: ArrayLike) -> Floats:
    return np.asarray(69 + 12 * np.log2(np.asarray(hz, dtype=np.float64) / 440))
