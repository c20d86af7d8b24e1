"""What every reader gives, and the limits on it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jondo._core import MAX_HOURS, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE

Block = NDArray[np.float32]

MAX_CHANNELS = 64
MAX_SECONDS = MAX_HOURS * 3600
BLOCK = 1 << 16  # samples; half a megabyte of stereo, which stays in the processor's cache


class UnreadableError(Exception):
    """The cause of an AudioError, before the file's name is put to it."""


@dataclass
class Source:
    sample_rate: int
    channels: int
    length: int | None
    blocks: Iterator[Block]  # (samples, channels)
    flaws: list[str] = field(default_factory=list)  # complete once the blocks are read
    stream: int = 1  # which of the file's audio streams it is
    streams: int = 1


def check_shape(sample_rate: int, channels: int) -> None:
    if not MIN_SAMPLE_RATE <= sample_rate <= MAX_SAMPLE_RATE:
        raise UnreadableError(
            f"the sample rate, {sample_rate} Hz, is outside the limits of "
            f"{MIN_SAMPLE_RATE} to {MAX_SAMPLE_RATE} Hz"
        )
    if not 1 <= channels <= MAX_CHANNELS:
        raise UnreadableError(f"has {channels} channels; the limit is 1 to {MAX_CHANNELS}")


def check_stream(stream: int | None, streams: int) -> None:
    if stream and stream > streams:
        raise UnreadableError(f"has no audio stream {stream}: it has only {streams}")


def check_length(seconds: float) -> None:
    if seconds > MAX_SECONDS:
        raise UnreadableError(f"is longer than the limit of {MAX_HOURS} hours")


def truncated_at(seconds: float) -> str:
    return f"is truncated: the sound ends early, at {seconds:.1f} s"


def to_float(samples: NDArray[Any], bits: int | None = None) -> Block:
    """Samples of any type on a full scale of 1. Integers fill their type, or else `bits`."""
    if samples.dtype.kind == "f":
        with np.errstate(over="ignore", invalid="ignore"):
            return np.ascontiguousarray(samples, dtype=np.float32)
    full_scale = 2.0 ** ((bits or 8 * samples.dtype.itemsize) - 1)
    if samples.dtype.kind == "u":
        samples = samples - np.float64(full_scale)
    block = samples.astype(np.float32, order="C")
    block *= np.float32(1 / full_scale)
    return block
