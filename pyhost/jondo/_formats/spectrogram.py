"""The picture behind the notes: a spectrogram whose rows are even in pitch.

A window short enough to follow vibrato smears a low voice over several semitones, so each bin's
power is moved to its instantaneous frequency (reassignment; Auger and Flandrin, 1995).
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, ndimage

from jondo import _core
from jondo._formats.common import to_hz
from jondo._formats.sound import Samples, heard_channels, open_recording, resample
from jondo._result import Result

RATE = 8000  # Hz
HOP = RATE // _core.FRAME_RATE
WINDOW = 640  # 80 ms
FFT_SIZE = 2048
BATCH = 500  # frames
ROWS = 200
BLUR_SEMITONES = 0.14
RANGE_DB = 42


@dataclass(frozen=True)
class Spectrogram:
    shades: NDArray[np.uint8]  # (rows from the top, columns); 255 is loud
    start: float  # s, the left edge of the first column
    step: float  # s, the width of a column


def _frames(blocks: Iterable[Samples], first: int, last: int) -> Iterator[Samples]:
    """Batches of (frame, channel, sample). Frame n is centred on sample n * HOP."""
    held: Samples | None = None
    position = 0
    stream = iter(blocks)
    while position < last:
        block = next(stream, None)
        if held is None:
            held = np.zeros((WINDOW // 2, 1 if block is None else block.shape[1]), np.float32)
        if block is None:
            block = np.zeros((BATCH * HOP, held.shape[1]), np.float32)
        held = np.concatenate([held, block])
        if len(held) < WINDOW:
            continue
        frames = sliding_window_view(held, WINDOW, axis=0)[::HOP]
        wanted = frames[max(first - position, 0) : last - position]
        for at in range(0, len(wanted), BATCH):
            yield wanted[at : at + BATCH]
        position += len(frames)
        held = held[len(frames) * HOP :]


def _power(frames: Samples, low_hz: float, high_hz: float) -> NDArray[np.float64]:
    """(frame, row), from the highest row down."""
    phase = np.arange(WINDOW, dtype=np.float32) * np.float32(2 * np.pi / WINDOW)
    bin_hz = RATE / FFT_SIZE
    bins = slice(int(0.8 * low_hz / bin_hz), min(int(1.1 * high_hz / bin_hz), FFT_SIZE // 2) + 1)
    plain = fft.rfft(frames * (1 - np.cos(phase)), FFT_SIZE)[..., bins]
    derived = fft.rfft(frames * np.sin(phase), FFT_SIZE)[..., bins]
    power = np.abs(plain) ** 2 + 1e-20
    hz = np.arange(FFT_SIZE)[bins] * bin_hz - (derived * plain.conj()).imag / power * RATE / WINDOW

    rows = np.floor(ROWS * np.log(high_hz / np.maximum(hz, 1e-3)) / math.log(high_hz / low_hz))
    inside = (rows >= 0) & (rows < ROWS)
    cells = (rows + ROWS * np.arange(len(frames))[:, None, None])[inside].astype(np.intp)
    summed = np.bincount(cells, power[inside], len(frames) * ROWS).astype(np.float64)
    blur = BLUR_SEMITONES * ROWS / (12 * math.log2(high_hz / low_hz))
    return np.asarray(ndimage.gaussian_filter1d(summed.reshape(-1, ROWS), blur, axis=1))


def _pooled(batches: Iterable[NDArray[np.float64]], size: int) -> Iterator[NDArray[np.float64]]:
    """The mean of every `size` frames."""
    held = np.zeros((0, ROWS))
    for batch in batches:
        held = np.concatenate([held, batch])
        whole = len(held) - len(held) % size
        yield held[:whole].reshape(-1, size, ROWS).mean(axis=1)
        held = held[whole:]
    if len(held):
        yield held.mean(axis=0, keepdims=True)


def compute(
    result: Result, pitches: tuple[float, float], span: tuple[float, float], max_columns: int
) -> Spectrogram:
    """The recording between two MIDI numbers and two times, read a block at a time."""
    low_hz, high_hz = to_hz(pitches, result.tuning_hz).tolist()
    first, last = math.floor(span[0] * _core.FRAME_RATE), math.ceil(span[1] * _core.FRAME_RATE) + 1
    pool = math.ceil((last - first) / max_columns)
    with open_recording(result) as audio:
        heard = (heard_channels(block, result.channel) for block in audio.blocks)
        frames = _frames(resample(heard, audio.sample_rate, RATE), first, last)
        powers = _pooled((_power(batch, low_hz, high_hz) for batch in frames), pool)
        levels_db = [(10 * np.log10(power + 1e-12)).astype(np.float16) for power in powers]

    peaks_db = np.concatenate([batch.max(axis=1) for batch in levels_db]).astype(np.float32)
    # The floor keeps digital silence blank.
    top_db = max(float(np.percentile(peaks_db, 98)), float(peaks_db.max()) - 20, -60)
    shades = [
        (255 * np.clip(1 + (batch.astype(np.float32) - top_db) / RANGE_DB, 0, 1) ** 1.6).astype(
            np.uint8
        )
        for batch in levels_db
    ]
    return Spectrogram(
        np.concatenate(shades).T, (first - 0.5) / _core.FRAME_RATE, pool / _core.FRAME_RATE
    )
