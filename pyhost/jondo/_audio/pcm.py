"""Uncompressed WAV and AIFF, through libsndfile."""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import soundfile

from jondo._audio.headers import Layout
from jondo._audio.source import (
    BLOCK,
    Block,
    Source,
    UnreadableError,
    check_length,
    to_float,
    truncated_at,
)

# Reading a file's own type and converting with numpy is ten times as fast as libsndfile's float.
_TYPES = {
    "PCM_S8": "int16",
    "PCM_U8": "int16",
    "PCM_16": "int16",
    "PCM_24": "int32",
    "PCM_32": "int32",
    "DOUBLE": "float64",
}


def _blocks(file: soundfile.SoundFile) -> Iterator[Block]:
    try:
        while len(block := file.read(BLOCK, _TYPES.get(file.subtype, "float32"), always_2d=True)):
            yield to_float(block)
    except soundfile.LibsndfileError as error:
        raise UnreadableError(f"cannot be read: {error.error_string}") from None


@contextmanager
def _source(file: soundfile.SoundFile, layout: Layout) -> Iterator[Source]:
    with file:
        seconds = file.frames / file.samplerate  # of what the file holds, whatever it claims
        check_length(seconds)
        flaws = [truncated_at(seconds)] if layout.cut_short else []
        yield Source(file.samplerate, file.channels, file.frames, _blocks(file), flaws)


def open_pcm(path: Path, layout: Layout) -> AbstractContextManager[Source] | None:
    """None if libsndfile makes nothing of the file."""
    try:
        file = soundfile.SoundFile(path if os.name == "nt" else os.fsencode(path))
    except (soundfile.SoundFileError, TypeError):  # TypeError: it trusts the suffix ".raw"
        return None
    if file.frames == 0 and path.stat().st_size > BLOCK:
        file.close()
        return None
    return _source(file, layout)
