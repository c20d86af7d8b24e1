"""The recording on the left, and its notes, synthesised on its tuning, on the right."""

import os
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from jondo._audio import Audio
from jondo._audio.source import BLOCK, Block
from jondo._base.units import to_hz
from jondo._document.result import Note, Result
from jondo._formats.common import PARTIALS
from jondo._render.sound import has_recording, heard, open_recording

ATTACK_S = 0.008
RELEASE_S = 0.02  # inside the note, so that a repeated note is heard as two
LOUDEST_DB = -8  # RMS; leaves room for the tone's peaks
SOFTWARE = "jondo"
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


def _with_notes(result: Result, blocks: Iterable[Block], rate: int) -> Iterator[Block]:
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


def _open_silence(result: Result) -> AbstractContextManager[Audio]:
    """A stand-in for a recording that has gone, so that the notes are always on the right."""
    length = round(result.duration * result.sample_rate)
    blocks = (np.zeros((min(BLOCK, length - at), 1), np.float32) for at in range(0, length, BLOCK))
    return nullcontext(Audio(result.sample_rate, 1, length, blocks, None))


def _native(path: Path) -> str | bytes:
    """libsndfile takes wide characters on Windows, and elsewhere any bytes."""
    return str(path) if os.name == "nt" else os.fsencode(path)


def is_foreign_sound(path: Path) -> bool:
    """Whether there is a sound file that jondo did not write."""
    try:
        with soundfile.SoundFile(_native(path)) as sound:
            return not sound.software.startswith(SOFTWARE)
    except (soundfile.SoundFileError, TypeError):  # TypeError: it trusts the suffix ".raw"
        return False


def write(result: Result, path: Path) -> None:
    with open_recording(result) if has_recording(result) else _open_silence(result) as audio:
        rate = audio.sample_rate
        container = "WAV" if 4 * result.duration * rate < RIFF_LIMIT else "RF64"
        path.touch()  # libsndfile would not say why it cannot
        try:
            with soundfile.SoundFile(
                _native(path), "w", rate, 2, "PCM_16", format=container
            ) as sound:
                sound.software = SOFTWARE
                for block in _with_notes(result, heard(audio.blocks, result.channel), rate):
                    sound.write(block)
        except soundfile.LibsndfileError as error:
            raise OSError(f"the disk may be full ({error.error_string})") from error
