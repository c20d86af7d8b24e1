"""The paper's own front end: MELODIA as Essentia has it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.extras import require

# The paper's analysis, in samples.
RATE = 44100
FRAME = 4096
HOP = 128
TOLERANCE_LIMITS = (-1.0, 1.4)  # all that Essentia takes


@contextmanager
def _quiet_algorithms() -> Iterator[ModuleType]:
    """Essentia's algorithms, with its log off until the block ends."""
    log = require("essentia", "essentia", 'melody="essentia"').log
    before = log.infoActive, log.warningActive
    log.infoActive = log.warningActive = False
    try:
        yield require("essentia.standard", "essentia", 'melody="essentia"')
    finally:
        log.infoActive, log.warningActive = before


def melody(
    samples: NDArray[np.float32], sample_rate: int, parameters: Mapping[str, float]
) -> NDArray[np.float32]:
    """The predominant melody of one channel: Hz for each of our frames, 0 where there is none."""
    from scipy.signal import resample_poly

    settings = _core.resolve({**parameters, "method": 1})
    frames = -(-len(samples) * _core.FRAME_RATE // sample_rate)
    with _quiet_algorithms() as algorithms:
        samples = np.nan_to_num(samples, nan=0, posinf=0, neginf=0)
        if not samples.any():
            return np.zeros(frames, np.float32)
        audio = np.ascontiguousarray(resample_poly(samples, RATE, sample_rate), np.float32)
        hz, _ = algorithms.PredominantPitchMelodia(
            frameSize=FRAME,
            hopSize=HOP,
            minFrequency=settings["min_pitch"],
            maxFrequency=settings["max_pitch"],
            voicingTolerance=float(np.clip(settings["voicing_tolerance"], *TOLERANCE_LIMITS)),
        )(algorithms.EqualLoudness()(audio))
    nearest = np.rint(np.arange(frames) * (RATE / HOP / _core.FRAME_RATE)).astype(np.intp)
    curve: NDArray[np.float32] = np.append(hz, np.float32(0))[np.minimum(nearest, len(hz))]
    return curve
