"""The picture behind the notes: a spectrogram whose rows are even in pitch.

A window short enough to follow vibrato smears a low voice over several semitones, so each bin's
power is moved to its instantaneous frequency (reassignment; Auger and Flandrin, 1995).
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, ndimage

import jondo._core as _core
from jondo._audio.source import Block
from jondo._base.units import to_hz
from jondo._document.result import Result
from jondo._render.sound import heard, open_recording, resample

RATE = 8000  # Hz
HOP = RATE // _core.FRAME_RATE
WINDOW = 560  # 70 ms
FFT_SIZE = 2048
BATCH = 500  # frames
BLUR_SEMITONES = 0.12
RANGE_DB = 48
MOST_LIFT_DB = 15

Power = NDArray[np.float64]  # (frames, rows from the top)


@dataclass(frozen=True)
class Spectrogram:
    shades: NDArray[np.uint8]  # (rows from the top, columns); 255 is loud
    start: float  # s, the left edge of the first column
    step: float  # s, the width of a column


def _frames(blocks: Iterable[Block], first: int, last: int) -> Iterator[NDArray[np.float32]]:
    """Batches of frames, from one channel. Frame n is centred on sample n * HOP."""
    held = np.zeros(WINDOW // 2, np.float32)
    position = 0
    for block in chain(blocks, repeat(np.zeros((BATCH * HOP, 1), np.float32))):
        held = np.concatenate([held, block[:, 0]])
        if len(held) < WINDOW:
            continue
        frames = sliding_window_view(held, WINDOW)[::HOP]
        wanted = frames[max(first - position, 0) : last - position]
        for at in range(0, len(wanted), BATCH):
            yield wanted[at : at + BATCH]
        position += len(frames)
        if position >= last:
            return
        held = held[len(frames) * HOP :]


def _power(frames: NDArray[np.float32], low_hz: float, high_hz: float, rows: int) -> Power:
    phase = np.arange(WINDOW, dtype=np.float32) * np.float32(2 * np.pi / WINDOW)
    bin_hz = RATE / FFT_SIZE
    bins = slice(int(0.8 * low_hz / bin_hz), int(1.1 * high_hz / bin_hz) + 1)
    # Under a Hann window, and under its derivative.
    plain = fft.rfft(frames * (1 - np.cos(phase)), FFT_SIZE)[:, bins]
    derived = fft.rfft(frames * np.sin(phase), FFT_SIZE)[:, bins]
    power = np.abs(plain) ** 2 + 1e-20
    offset_hz = (derived * plain.conj()).imag / power * (RATE / WINDOW)
    hz = fft.rfftfreq(FFT_SIZE, 1 / RATE)[bins].astype(np.float32) - offset_hz

    row = np.floor(np.log(high_hz / np.maximum(hz, 1e-3)) * (rows / math.log(high_hz / low_hz)))
    inside = (row >= 0) & (row < rows)
    cells = (row + rows * np.arange(len(frames))[:, None])[inside].astype(np.intp)
    summed = np.bincount(cells, power[inside], len(frames) * rows)
    return summed.astype(np.float64, copy=False).reshape(-1, rows)


def _pooled(batches: Iterable[Power], size: int, rows: int) -> Iterator[Power]:
    """The mean of every `size` frames."""
    held = np.zeros((0, rows))
    for batch in batches:
        held = np.concatenate([held, batch])
        if whole := len(held) - len(held) % size:
            yield held[:whole].reshape(-1, size, rows).mean(axis=1)
            held = held[whole:]
    if len(held):
        yield held.mean(axis=0, keepdims=True)


def _shade(levels_db: list[NDArray[np.float16]], rows_in_octave: float) -> NDArray[np.uint8]:
    """Weak registers are lifted: a singer's fundamental lies far below the harmonics."""
    loud_db = np.max([np.percentile(b.astype(np.float32), 98, axis=0) for b in levels_db], axis=0)
    # The last two keep faint noise faint, and digital silence blank.
    peak_db = max(float(batch.max()) for batch in levels_db)
    loud_db = np.maximum(loud_db, max(loud_db.max() - MOST_LIFT_DB, peak_db - 30, -60))
    top_db = ndimage.maximum_filter1d(loud_db, math.ceil(rows_in_octave))
    top_db = ndimage.gaussian_filter1d(top_db, rows_in_octave / 4)

    shades = np.empty((sum(map(len, levels_db)), len(top_db)), np.uint8)
    at = 0
    for batch in levels_db:
        shades[at : at + len(batch)] = 255 * np.clip(1 + (batch - top_db) / RANGE_DB, 0, 1) ** 2
        at += len(batch)
    return shades.T


def compute(
    result: Result, pitches: tuple[float, float], span: tuple[float, float], shape: tuple[int, int]
) -> Spectrogram:
    """Between two MIDI numbers and two times. `shape` is the rows, and the most columns."""
    low_hz, high_hz = to_hz(pitches, result.tuning_hz).tolist()
    first, last = math.floor(span[0] * _core.FRAME_RATE), math.ceil(span[1] * _core.FRAME_RATE) + 1
    rows, pool = shape[0], math.ceil((last - first) / shape[1])
    semitone = rows / (pitches[1] - pitches[0])  # rows
    with open_recording(result) as audio:
        samples = resample(heard(audio.blocks, result.channel), audio.sample_rate, RATE)
        powers = (_power(batch, low_hz, high_hz, rows) for batch in _frames(samples, first, last))
        blurred = (
            ndimage.gaussian_filter1d(power, max(BLUR_SEMITONES * semitone, 0.7), axis=1)
            for power in _pooled(powers, pool, rows)
        )
        levels_db = [(10 * np.log10(power + 1e-12)).astype(np.float16) for power in blurred]
    start, step = (first - 0.5) / _core.FRAME_RATE, pool / _core.FRAME_RATE
    return Spectrogram(_shade(levels_db, 12 * semitone), start, step)
