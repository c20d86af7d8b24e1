"""The recording behind a result, for the formats that show or play it."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from fractions import Fraction
from itertools import chain

import av
import numpy as np

from jondo._audio import Audio, open_audio, warn_caller
from jondo._audio.source import Block
from jondo._base.errors import AudioError
from jondo._document.result import Result
from jondo._formats.json_file.recording import is_replaced


def open_recording(result: Result) -> AbstractContextManager[Audio]:
    # Any damage was reported when it was transcribed, so it is not again.
    if result._samples is not None:
        return open_audio(result._samples, result.sample_rate, warn=lambda _: None)
    if result.source is not None:
        if is_replaced(result):  # other sound must not be played under these notes
            raise AudioError(f"{result.source}: has changed since it was transcribed")
        stream = result.options.get("stream")
        return open_audio(result.source, None, lambda _: None, int(stream) if stream else None)
    raise AudioError("the array that was transcribed is not stored with a result")


def has_recording(result: Result) -> bool:
    """Whether there is sound to read. Warns if there should be."""
    if result.duration == 0 or (result._title and result.source is None):  # or notes alone
        return False
    try:
        with open_recording(result):
            return True
    except AudioError as error:
        warn_caller(f"{error}; going on without the recording")
        return False


def finite(block: Block) -> Block:
    return np.nan_to_num(block, posinf=0, neginf=0)


def heard(blocks: Iterable[Block], channel: str) -> Iterator[Block]:
    """What the analysis listened to, as one channel."""
    products = np.zeros((2, 2))
    for block in map(finite, blocks):
        if block.shape[1] == 1 or channel == "left":
            yield block[:, :1]
        elif channel == "right":
            yield block[:, 1:]
        else:
            # Channels in opposite phase would cancel.
            products += block.T.astype(np.float64) @ block
            opposed = products[0, 1] < -0.5 * np.sqrt(products[0, 0] * products[1, 1])
            yield (block[:, :1] - block[:, 1:] if opposed else block[:, :1] + block[:, 1:]) / 2


def to_frames(blocks: Iterable[Block], sample_rate: int) -> Iterator[av.AudioFrame]:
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


def resample(blocks: Iterable[Block], sample_rate: int, new_rate: int) -> Iterator[Block]:
    resampler = av.AudioResampler(rate=new_rate)
    for frame in chain(to_frames(blocks, sample_rate), [None]):
        for resampled in resampler.resample(frame):
            yield np.asarray(resampled.to_ndarray(), dtype=np.float32).T
