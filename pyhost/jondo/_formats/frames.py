"""Pitch curves at any hop, with or without their unvoiced frames."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jondo._base.units import Floats
from jondo._core import FRAME_RATE

LONGEST_HOP_S = 0.25  # points further apart than this are never joined
REST = 1.6  # hops: a longer step means that frames were left out
LEAP = 3 / 12  # octaves: a glide across more than this would invent pitches that no one sang
ON_FRAME_S = 1e-4  # a point this near a frame, as a whole sample is, gives it its value exactly
TINY_S = 1e-7


def _comes_from_rounding(doubled: NDArray[np.bool_]) -> bool:
    """A hop of 11.6 ms, written to two decimals, takes a double step at every sixth or seventh."""
    apart = np.diff(np.flatnonzero(doubled))
    if len(apart) < 8:
        return False
    usual = np.median(apart)
    return bool(usual <= 16 and np.mean(np.abs(apart - usual) <= 1) >= 0.75)


def spacing(times: Floats) -> tuple[float, float]:
    """The hop, and the longest step that is not a rest."""
    steps = np.diff(times)
    steps = steps[(steps > 0) & (steps <= LONGEST_HOP_S + TINY_S)]
    if not len(steps):
        return 1 / FRAME_RATE, REST / FRAME_RATE
    usual = float(np.quantile(steps, 0.5, method="lower"))
    longest = usual * (REST + _comes_from_rounding(np.rint(steps / usual) == 2))
    return float(steps[steps <= longest].mean()), longest


def is_even(times: Floats) -> bool:
    """Whether the times are those of frames: most steps are short, and equal to two decimals."""
    steps = np.diff(times)
    if not len(steps):
        return False
    usual = np.median(steps)
    return bool(usual <= LONGEST_HOP_S + TINY_S and np.mean(np.abs(steps - usual) < 0.0101) >= 0.6)


def to_frames(times: ArrayLike, hz: ArrayLike) -> NDArray[np.float32]:
    """Hz for every frame from time 0; 0 where unvoiced. A point holds for half a hop each way."""
    at, values = np.asarray(times, dtype=np.float64), np.asarray(hz, dtype=np.float64)
    if not len(at):
        return np.zeros(0, dtype=np.float32)
    values = np.where(np.isfinite(values) & (values > 0), values, 0)
    hop, longest = spacing(at)
    grid = np.arange(np.ceil((at[-1] + hop / 2 - TINY_S) * FRAME_RATE)) / FRAME_RATE
    following = np.searchsorted(at, grid)
    before, after = np.maximum(following - 1, 0), np.minimum(following, len(at) - 1)
    # A frame halfway between two points goes to the later, so a run keeps its length.
    nearest = np.where(grid - at[before] < at[after] - grid - TINY_S, before, after)
    step = at[after] - at[before]
    joined = (step > 0) & (step <= longest)
    offset = grid - at[nearest] + TINY_S
    frames = np.where(joined | ((offset >= -hop / 2) & (offset < hop / 2)), values[nearest], 0)

    between = joined & (values[before] > 0) & (values[after] > 0) & (np.abs(offset) > ON_FRAME_S)
    before, after = before[between], after[between]
    octaves = np.log2(values[after] / values[before])
    glide = values[before] * 2 ** (octaves * (grid[between] - at[before]) / step[between])
    frames[between] = np.where(np.abs(octaves) <= LEAP, glide, frames[between])
    return frames.astype(np.float32)


def with_rests(times: Floats, hz: Floats, until: float = 0) -> tuple[Floats, Floats]:
    """The curve at its own hop, with the frames that it leaves out put back as 0, up to `until`."""
    hop, longest = spacing(times)
    hop = max(hop, 0.001)  # bounds the frames that two close points can ask for
    if not len(times) or (hz[0] > 0 and times[0] > longest):
        times, hz = np.append(0.0, times), np.append(0.0, hz)
    if until - times[-1] > longest:
        times, hz = np.append(times, until), np.append(hz, 0.0)
    steps = np.diff(times)
    hops = np.where(steps > longest, np.maximum(np.rint(steps / hop), 1), 1).astype(np.intp)
    places = np.append(0, np.cumsum(hops))
    filled = np.zeros(places[-1] + 1)
    filled[places] = hz
    return np.interp(np.arange(len(filled)), places, times), filled
