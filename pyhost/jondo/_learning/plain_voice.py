"""A synthetic voice that follows a pitch curve, for notes that have no recording."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.ndimage import distance_transform_edt, gaussian_filter1d

from jondo._audio.source import Block
from jondo._base.units import Floats
from jondo._core import FRAME_RATE
from jondo._transcription.arguments import Curve

RATE = 16000
HOP = RATE // FRAME_RATE
CYCLE = 4096  # points in the table of one period
BLOCK_FRAMES = 1000
TOP_HZ = 7500
# The sigma of a swell, in frames. A quicker one looks like the dips between notes, and would teach
# the decoder to ignore those.
SWELL_FRAMES = (20, 60)
DIP_DB = (3, 15)
CONSONANT_S = (0.05, 0.14)
LONGEST_GAP_S = 0.3  # between notes that one dip parts
SAME_PITCH = 0.7  # semitones
DIP_CHANCE_AT_REPEAT, DIP_CHANCE_AT_STEP = 0.9, 0.5


def dips_between(rng: np.random.Generator, notes: Floats, frames: int) -> Floats:
    """A level in dB for each frame, which dips before some notes as at a singer's consonants."""
    level_db = np.zeros(frames)
    for (before, length, pitch), (onset, _, next_pitch) in pairwise(notes):
        is_repeat = abs(next_pitch - pitch) < SAME_PITCH
        chance = DIP_CHANCE_AT_REPEAT if is_repeat else DIP_CHANCE_AT_STEP
        if onset - before - length > LONGEST_GAP_S or rng.random() > chance:
            continue
        end = onset + rng.uniform(-0.01, 0.02)
        start = min(before + length, end - min(rng.uniform(*CONSONANT_S), length / 2))
        middle, sigma = (start + end) / 2 * FRAME_RATE, (end - start) / 3 * FRAME_RATE
        near = np.arange(max(int(middle - 4 * sigma), 0), min(int(middle + 4 * sigma) + 1, frames))
        dip_db = -rng.uniform(*DIP_DB) * np.exp(-0.5 * ((near - middle) / sigma) ** 2)
        level_db[near] = np.minimum(level_db[near], dip_db)
    return level_db


def sing(
    rng: np.random.Generator, hz: Curve, swell_db: float = 0, level_db: Floats | None = None
) -> Iterator[Block]:
    """Mono blocks of one vowel, whose level wanders by about `swell_db` around `level_db`."""
    sung = hz > 0
    held = hz[distance_transform_edt(~sung, return_distances=False, return_indices=True)[0]]
    count = min(int(rng.integers(5, 21)), max(int(TOP_HZ / np.percentile(hz[sung], 99)), 1))
    harmonics = np.arange(1, count + 1)
    gains = harmonics ** -rng.uniform(0.6, 1.6) * rng.lognormal(0, 0.3, len(harmonics))
    cycle = gains @ np.sin(np.outer(harmonics, np.arange(CYCLE) * 2 * np.pi / CYCLE))
    cycle *= 0.2 / np.abs(cycle).max()
    swell = gaussian_filter1d(rng.standard_normal(len(hz)), rng.uniform(*SWELL_FRAMES))
    gate = gaussian_filter1d(sung.astype(float), rng.uniform(0.2, 1.0))
    gain = gate * 10 ** (swell_db * swell / (swell.std() + 1e-9) / 20)
    if level_db is not None:
        gain *= 10 ** (level_db / 20)
    hiss = 10 ** rng.uniform(-5, -2.7)
    turns = 0.0
    for first in range(0, len(hz), BLOCK_FRAMES):
        frames = np.arange(first, min(first + BLOCK_FRAMES + 1, len(hz)))
        at = first + np.arange(min(BLOCK_FRAMES, len(frames)) * HOP) / HOP
        phase = turns + np.cumsum(np.interp(at, frames, held[frames])) / RATE
        turns = phase[-1] % 1
        voice = cycle[(phase * CYCLE).astype(np.intp) % CYCLE] * np.interp(at, frames, gain[frames])
        yield (voice + hiss * rng.standard_normal(len(at))).astype(np.float32)[:, None]
