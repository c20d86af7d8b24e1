"""The recording on the left, and its notes, synthesised on its tuning, on the right."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from jondo._formats.common import PARTIALS, to_hz
from jondo._formats.sound import (
    Samples,
    has_recording,
    heard_channels,
    open_recording,
    open_silence,
)
from jondo._result import Note, Result

ATTACK_S = 0.008
RELEASE_S = 0.02  # inside the note, so that a repeated note is heard as two
LOUDEST_DB = -8  # RMS; leaves room for the tone's peaks
RIFF_LIMIT = 2**32 - 2**20  # bytes


def _tone(
    note: Note, tuning_hz: float, times: NDArray[np.float64], rate: int
) -> NDArray[np.float64]:
    """The note at `times` from its onset, as loud as it was sung."""
    hz = float(to_hz(note.midi, tuning_hz))
    wave = np.zeros(len(times))
    for harmonic, amplitude in enumerate(PARTIALS, 1):
        if harmonic * hz < rate / 2:
            wave += amplitude * np.sin(2 * np.pi * harmonic * hz * times)
    gain = 10 ** (min(note.loudness_db, LOUDEST_DB) / 20) / np.sqrt(np.square(PARTIALS).sum() / 2)
    envelope = np.clip(np.minimum(times / ATTACK_S, (note.duration - times) / RELEASE_S), 0, 1)
    return np.asarray(gain * envelope * wave)


def _with_notes(result: Result, blocks: Iterable[Samples], rate: int) -> Iterator[Samples]:
    """Each block with the notes as one more channel."""
    ends = [note.onset + note.duration for note in result.notes]
    position = 0
    for block in blocks:
        played = np.zeros((len(block), 1), np.float32)
        for note in result.notes[bisect_right(ends, position / rate) :]:
            first = max(round(note.onset * rate) - position, 0)
            last = min(round((note.onset + note.duration) * rate) - position, len(block))
            if first >= len(block):
                break
            times = (position + np.arange(first, last)) / rate - note.onset
            played[first:last, 0] = _tone(note, result.tuning_hz, times, rate)
        position += len(block)
        yield np.hstack([block, played])


def write(result: Result, path: Path) -> None:
    with open_recording(result) if has_recording(result) else open_silence(result) as audio:
        rate = audio.sample_rate
        heard = (heard_channels(block, result.channel) for block in audio.blocks)
        mono = (block.mean(axis=1, keepdims=True) for block in heard)
        container = "WAV" if 4 * result.duration * rate < RIFF_LIMIT else "RF64"
        # The standard library's file gives a full disk its proper error.
        with (
            path.open("wb") as file,
            soundfile.SoundFile(file, "w", rate, 2, "PCM_16", format=container) as sound,
        ):
            for block in _with_notes(result, mono, rate):
                sound.write(block)
