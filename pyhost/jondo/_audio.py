"""Recordings as blocks of float32 samples, laid out (samples, one or two channels)."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jondo._errors import AudioError

AudioInput = str | os.PathLike[str] | NDArray[Any]
BLOCK = 1 << 17


@dataclass
class Audio:
    sample_rate: int
    channels: int
    length: int | None  # samples, as far as the header knows
    blocks: Iterator[NDArray[np.float32]]
    path: Path | None


@contextmanager
def open_audio(audio: AudioInput, sample_rate: float | None = None) -> Iterator[Audio]:
    if isinstance(audio, np.ndarray):
        samples = np.asarray(audio, dtype=np.float32).reshape(len(audio), -1)
        yield Audio(int(sample_rate or 0), samples.shape[1], len(samples), iter([samples]), None)
        return
    import soundfile

    try:
        file = soundfile.SoundFile(audio)
    except soundfile.SoundFileError as error:
        raise AudioError(str(error)) from error
    with file:
        blocks = file.blocks(BLOCK, dtype="float32", always_2d=True)
        yield Audio(file.samplerate, file.channels, file.frames, blocks, Path(audio))
