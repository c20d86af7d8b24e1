"""A synthetic voice that follows a pitch curve, for notes that have no recording."""

from collections.abc import Iterator

import numpy as np
from scipy.ndimage import distance_transform_edt, gaussian_filter1d

from jondo._audio.source import Block
from jondo._core import FRAME_RATE
from jondo._transcription.arguments import Curve

RATE = 16000
HOP = RATE // FRAME_RATE
CYCLE = 4096  # points in the table of one period
BLOCK_FRAMES = 1000
TOP_HZ = 7500


def sing(rng: np.random.Generator, hz: Curve, swell_db: float = 0) -> Iterator[Block]:
    """Mono blocks of one vowel, whose level wanders by about `swell_db`."""
    sung = hz > 0
    held = hz[distance_transform_edt(~sung, return_distances=False, return_indices=True)[0]]
    count = min(int(rng.integers(5, 21)), max(int(TOP_HZ / np.percentile(hz[sung], 99)), 1))
    harmonics = np.arange(1, count + 1)
    gains = harmonics ** -rng.uniform(0.6, 1.6) * rng.lognormal(0, 0.3, len(harmonics))
    cycle = gains @ np.sin(np.outer(harmonics, np.arange(CYCLE) * 2 * np.pi / CYCLE))
    cycle *= 0.2 / np.abs(cycle).max()
    swell = gaussian_filter1d(rng.standard_normal(len(hz)), rng.uniform(4, 20))
    gate = gaussian_filter1d(sung.astype(float), rng.uniform(0.2, 1.0))
    gain = gate * 10 ** (swell_db * swell / (swell.std() + 1e-9) / 20)
    hiss = 10 ** rng.uniform(-5, -2.7)
    turns = 0.0
    for first in range(0, len(hz), BLOCK_FRAMES):
        frames = np.arange(first, min(first + BLOCK_FRAMES + 1, len(hz)))
        at = first + np.arange(min(BLOCK_FRAMES, len(frames)) * HOP) / HOP
        phase = turns + np.cumsum(np.interp(at, frames, held[frames])) / RATE
        turns = phase[-1] % 1
        voice = cycle[(phase * CYCLE).astype(np.intp) % CYCLE] * np.interp(at, frames, gain[frames])
        yield (voice + hiss * rng.standard_normal(len(at))).astype(np.float32)[:, None]
