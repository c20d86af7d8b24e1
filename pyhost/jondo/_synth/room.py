"""Synthetic palmas and rooms."""

import numpy as np
from scipy.signal import butter, sosfilt

from jondo._base.units import Floats


def palmas(rng: np.random.Generator, seconds: float, rate: int) -> Floats:
    """Claps on a compás of twelve, with some between the beats."""
    strikes = np.zeros(round(seconds * rate), dtype=np.float32)
    decay = np.exp(-np.arange(round(0.06 * rate)) / (rng.uniform(0.004, 0.012) * rate))
    for half_beat, time in enumerate(np.arange(0.05, seconds, rng.uniform(0.12, 0.3))):
        if rng.random() < (0.3 if half_beat % 2 else 0.9):
            accent = 2 if half_beat % 24 in (4, 10, 14, 18, 22) else 1
            clap = strikes[round((time + rng.normal(0, 0.005)) * rate) :][: len(decay)]
            clap += accent * decay[: len(clap)] * rng.standard_normal(len(clap))
    centre = rng.uniform(500, min(2200, rate / 4))
    band = butter(1, [centre / 1.5, centre * 1.5], "bandpass", fs=rate, output="sos")
    return np.asarray(sosfilt(band, strikes), dtype=np.float32)


def impulse_response(rng: np.random.Generator, rate: int, rt60_s: float, wet_db: float) -> Floats:
    """The direct sound, then a tail of `wet_db` in which the treble dies first."""
    times = np.arange(round(rt60_s * rate)) / rate
    noise = rng.standard_normal(len(times))
    bass = sosfilt(butter(1, 1500, fs=rate, output="sos"), noise)
    tail = bass * 10 ** (-3 * times / rt60_s) + 0.5 * (noise - bass) * 10 ** (-5 * times / rt60_s)
    tail[times < rng.uniform(0.004, 0.025)] = 0
    # Scaled by its gain in the voice's band, which does not depend on the sample rate.
    band = np.abs(np.fft.rfft(tail, rate)[200:2000])
    tail *= 10 ** (wet_db / 20) / np.sqrt(np.mean(band**2))
    tail[0] = 1
    return np.asarray(tail, dtype=np.float32)
