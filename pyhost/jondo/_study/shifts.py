"""Likely transpositions between two melodies, from the time that each spends at each pitch."""

import numpy as np

from jondo._base.units import Floats
from jondo._study.frames import extents
from jondo._study.melody import Melody

STEPS = 8  # to a semitone
_SPREAD = 0.35  # semitones: how far a note strays from its degree
_KERNEL = np.exp(-0.5 * (np.arange(-STEPS, STEPS + 1) / (STEPS * _SPREAD)) ** 2)


class Profile:
    def __init__(self, melody: Melody, weights: Floats | None = None) -> None:
        steps = np.rint(melody.pitches * STEPS).astype(int)
        self._lowest = int(steps.min()) - STEPS
        time = np.bincount(steps - steps.min(), extents(melody) if weights is None else weights)
        self._heights = np.sqrt(np.convolve(time, _KERNEL))

    @property
    def peak(self) -> float:
        """The pitch that is sung most."""
        return (self._lowest + int(self._heights.argmax())) / STEPS

    def shifts_to(self, other: "Profile", most: int, least_fit: float = 0.0) -> list[float]:
        """In semitones, best first. Each fits at least `least_fit` times as well as the best."""
        fit = np.correlate(other._heights, self._heights, "full")
        peaks = 1 + np.flatnonzero((fit[1:-1] > fit[:-2]) & (fit[1:-1] >= fit[2:]))
        peaks = peaks[np.argsort(-fit[peaks], kind="stable")[:most]]
        peaks = peaks[fit[peaks] >= least_fit * fit.max()]
        first = other._lowest - self._lowest - (len(self._heights) - 1)
        return [(first + int(peak)) / STEPS for peak in peaks]
