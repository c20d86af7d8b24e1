"""Samples that the caller already holds."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from jondo._audio.source import (
    BLOCK,
    Source,
    UnreadableError,
    check_length,
    check_shape,
    to_float,
)
from jondo._base.errors import AudioError, OptionError


def _as_columns(audio: object) -> NDArray[Any]:
    """A view as (samples, channels); the shorter side is the channels."""
    try:
        samples = np.asarray(audio)
    except (TypeError, ValueError, RuntimeError):
        samples = np.asarray(None)
    if samples.ndim == 0:
        raise AudioError(f"audio must be a path or an array of samples, not {type(audio).__name__}")
    if samples.dtype.kind not in "fiu":
        raise UnreadableError(f"must hold real numbers, not {samples.dtype}")
    if samples.ndim > 2:
        raise UnreadableError(f"must have one or two dimensions, not the shape {samples.shape}")
    if samples.ndim == 1 or samples.size == 0:
        return samples.reshape(samples.size, 1)
    return samples.T if samples.shape[0] < samples.shape[1] else samples


def _bits_in_use(samples: NDArray[Any]) -> int | None:
    """No recording has 64-bit integers: they are narrower ones that went through a list."""
    if samples.dtype.kind != "i" or samples.dtype.itemsize < 8:
        return None
    peak = max(int(samples.max(initial=0)), -int(samples.min(initial=0)))
    return next(bits for bits in (16, 24, 32, 64) if peak <= 2 ** (bits - 1))


def open_array(audio: object, sample_rate: int | None) -> Source:
    samples = _as_columns(audio)
    if sample_rate is None:
        raise OptionError("an array needs its sample_rate, as in sample_rate=44100")
    length, channels = samples.shape
    check_shape(sample_rate, channels)
    check_length(length / sample_rate)
    bits = _bits_in_use(samples)
    blocks = (to_float(samples[start : start + BLOCK], bits) for start in range(0, length, BLOCK))
    return Source(sample_rate, channels, length, blocks)
