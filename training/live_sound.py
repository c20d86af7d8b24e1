"""What a hoarse throat, a hall and a stage's echo do to a voice, with its labels unchanged."""

from dataclasses import replace

import numpy as np
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, sosfilt

from jondo._base.units import Floats, to_hz
from training.corpus import HOP, RATE, Stem

LONGEST_S = 3.5  # of a response; a clip must be longer


def hall(rng: np.random.Generator) -> Floats:
    """An impulse response whose tail is about as loud as the direct sound."""
    rt60_s = rng.uniform(1, 3.2)
    times = np.arange(round(rt60_s * RATE)) / RATE
    noise = rng.standard_normal(len(times))
    bass = sosfilt(butter(1, rng.uniform(800, 3000), fs=RATE, output="sos"), noise)
    treble_rate = rng.choice([3, rng.uniform(3, 6)])
    tail = bass * 10 ** (-3 * times / rt60_s) + (noise - bass) * 10 ** (
        -treble_rate * times / rt60_s
    )
    tail[times < rng.uniform(0, 0.04)] = 0
    tail *= 10 ** (rng.uniform(-6, 3) / 20) / np.linalg.norm(tail)
    tail[0] = 1
    return np.asarray(tail / np.linalg.norm(tail), dtype=np.float32)


def echoes(rng: np.random.Generator) -> Floats:
    """An impulse response: one wall, or a delay line that repeats."""
    delay, gain = round(rng.uniform(0.08, 0.55) * RATE), 10 ** (rng.uniform(-16, -6) / 20)
    response = np.zeros(round(LONGEST_S * RATE))
    repeats = response[delay::delay][: rng.choice([1, 6, 6])]
    repeats[:] = gain ** np.arange(1, len(repeats) + 1)
    if rng.random() < 0.3:  # tape and walls lose the treble
        response = sosfilt(butter(1, rng.uniform(1500, 5000), fs=RATE, output="sos"), response)
    response[0] = 1
    return np.asarray(response, dtype=np.float32)


def hoarse(rng: np.random.Generator, voice: Stem) -> Stem:
    """In bursts, every second cycle is weaker, or seldom every third. The pitch stays as it is."""
    sung = np.flatnonzero(voice.midi > 0)
    if not len(sung):
        return voice
    depth, frame = np.zeros(len(voice.midi)), int(rng.integers(100))
    while frame < len(depth):
        length = int(rng.uniform(12, 130))
        depth[frame : frame + length] = rng.triangular(0.1, 0.5, 0.9)
        frame += length + int(rng.uniform(20, 160))
    depth = uniform_filter1d(depth, rng.integers(1, 12))
    hz = to_hz(np.interp(np.arange(len(depth)), sung, voice.midi[sung]))
    cycles = np.cumsum(np.repeat(hz / RATE / rng.choice([2, 3], p=[0.92, 0.08]), HOP))
    swing = np.cos((2 * np.pi * (cycles % 1 + rng.random())).astype(np.float32))
    if rng.random() < 0.4:  # whole cycles switch
        swing = np.clip(4 * swing, -1, 1)
    # The weak cycles lose, or the strong ones gain as much.
    swing -= np.float32(rng.choice([0, 0.5]))
    gain = np.maximum(1 + np.repeat(depth.astype(np.float32), HOP) * swing, 0.1)
    return replace(voice, audio=voice.audio * gain)
