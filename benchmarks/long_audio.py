"""Stereo WAV files of any length, written in blocks.

On Linux a child's peak memory starts from its parent's, so this process must stay small.
"""

import itertools
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from jondo._base.extras import require
from jondo._base.units import Floats

RATE = 44100


def _music(track: Path) -> Iterator[Floats]:
    blocks = (block for _ in itertools.count() for block in soundfile.blocks(track, RATE))
    rate = soundfile.info(track).samplerate
    if rate == RATE:
        return blocks
    resampler = require("soxr", "soxr", "this benchmark").ResampleStream(rate, RATE, 2, "float64")
    return map(resampler.resample_chunk, blocks)


def _noise(track: Path) -> Iterator[Floats]:
    random = np.random.default_rng(0)
    while True:
        yield random.normal(0, 0.1, (RATE, 2))


def _note(track: Path) -> Iterator[Floats]:
    # Whole numbers of cycles, of the pitch and of the vibrato, so that the second repeats smoothly.
    times = np.arange(RATE) / RATE
    phase = 2 * np.pi * 220 * times + np.sin(2 * np.pi * 6 * times)
    second = 0.2 * sum(np.sin(harmonic * phase) / harmonic for harmonic in range(1, 12))
    return itertools.repeat(np.column_stack([second, second]))


KINDS = {"music": _music, "noise": _noise, "one note": _note}


def write(path: Path, kind: str, track: Path, seconds: float) -> Path:
    """At 44.1 kHz. Music is `track`, repeated as often as it takes."""
    left = round(seconds * RATE)
    blocks = KINDS[kind](track)
    with soundfile.SoundFile(path, "w", RATE, 2, "PCM_16") as file:
        while left > 0:
            block = next(blocks)[:left]
            file.write(np.clip(block, -1, 1))
            left -= len(block)
    return path


def decode(path: Path, track: Path, share: float) -> Path:
    """The first `share` of `track`, at its own rate."""
    about = soundfile.info(track)
    with soundfile.SoundFile(path, "w", about.samplerate, 2, "PCM_16") as file:
        for block in soundfile.blocks(track, RATE, frames=round(about.frames * share)):
            file.write(np.clip(block, -1, 1))
    return path
