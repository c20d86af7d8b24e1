"""Pitch curves at any hop, onto the core's frames."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jondo._readers.units import FRAME_RATE, Floats

LONGEST_HOP_S = 0.1  # points further apart than this are never joined
REST = 1.6  # hops: a longer step means that frames were left out; a shorter one is rounding
LEAP = 3 / 12  # octaves: a glide across more than this would invent pitches that no one sang


def hop_of(times: Floats) -> float:
    """The usual step between frames, also where many are left out or times are rounded."""
    steps = np.diff(times)
    steps = steps[(steps > 0) & (steps <= LONGEST_HOP_S + 1e-6)]
    if not len(steps):
        return 1 / FRAME_RATE
    return float(steps[steps <= REST * np.quantile(steps, 0.5, method="lower")].mean())


def to_frames(times: ArrayLike, hz: ArrayLike) -> NDArray[np.float32]:
    """Hz for every frame from time 0; 0 where unvoiced. A point holds for half a hop each way."""
    at, values = np.asarray(times, dtype=np.float64), np.asarray(hz, dtype=np.float64)
    if not len(at):
        return np.zeros(0, dtype=np.float32)
    values = np.where(np.isfinite(values) & (values > 0), values, 0)
    hop = hop_of(at)
    grid = np.arange(max(int(np.ceil((at[-1] + hop / 2) * FRAME_RATE - 1e-6)), 0)) / FRAME_RATE
    following = np.searchsorted(at, grid)
    before, after = np.maximum(following - 1, 0), np.minimum(following, len(at) - 1)
    # A frame halfway between two points goes to the later, so a run keeps its length.
    nearest = np.where(grid - at[before] < at[after] - grid - 1e-7, before, after)
    step = at[after] - at[before]
    joined = (step > 0) & (step <= REST * hop)
    offset = grid - at[nearest] + 1e-7
    frames = np.where(joined | ((offset >= -hop / 2) & (offset < hop / 2)), values[nearest], 0)

    between = joined & (values[before] > 0) & (values[after] > 0) & (np.abs(offset) > 1e-5)
    before, after = before[between], after[between]
    octaves = np.log2(values[after] / values[before])
    glide = values[before] * 2 ** (octaves * (grid[between] - at[before]) / step[between])
    frames[between] = np.where(np.abs(octaves) <= LEAP, glide, frames[between])
    return frames.astype(np.float32)
