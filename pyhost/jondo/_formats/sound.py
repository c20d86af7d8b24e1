"""The recording behind a result, for the formats that show or play it."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from fractions import Fraction
from itertools import chain

import av
import numpy as np
from numpy.typing import NDArray

from jondo._audio import Audio, open_audio
from jondo._errors import AudioError, JondoWarning
from jondo._result import Result

Samples = NDArray[np.float32]  # (samples, channels)
BLOCK = 1 << 16


def open_recording(result: Result) -> AbstractContextManager[Audio]:
    if result._samples is not None:
        return open_audio(result._samples, result.sample_rate)
    if result.source is None:
        raise AudioError("the array that was transcribed is not stored with a result")
    return open_audio(result.source)


def open_silence(result: Result) -> AbstractContextManager[Audio]:
    """A stand-in for a recording that has gone, of the same length."""
    length = round(result.duration * result.sample_rate)
    blocks = (np.zeros((min(BLOCK, length - at), 1), np.float32) for at in range(0, length, BLOCK))
    return nullcontext(Audio(result.sample_rate, 1, length, blocks, None))


def has_recording(result: Result) -> bool:
    """Whether there is sound to read. Warns if there should be."""
    if result.duration == 0:
        return False
    try:
        with open_recording(result):
            return True
    except AudioError as error:
        warnings.warn(f"{error}; going on without the recording", JondoWarning, stacklevel=2)
        return False


def heard_channels(block: Samples, channel: str) -> Samples:
    """The channels that the analysis listened to."""
    return {"left": block[:, :1], "right": block[:, -1:]}.get(channel, block)


def to_frames(blocks: Iterable[Samples], sample_rate: int) -> Iterator[av.AudioFrame]:
    position = 0
    for block in filter(len, blocks):
        frame = av.AudioFrame.from_ndarray(
            np.ascontiguousarray(block.T), "fltp", "mono" if block.shape[1] == 1 else "stereo"
        )
        frame.sample_rate = sample_rate
        frame.time_base = Fraction(1, sample_rate)
        frame.pts = position
        position += len(block)
        yield frame


def resample(blocks: Iterable[Samples], sample_rate: int, new_rate: int) -> Iterator[Samples]:
    resampler = av.AudioResampler(rate=new_rate)
    for frame in chain(to_frames(blocks, sample_rate), [None]):
        for resampled in resampler.resample(frame):
            yield np.asarray(resampled.to_ndarray(), dtype=np.float32).T
