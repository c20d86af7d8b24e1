"""Recordings as blocks of float32 samples, laid out (samples, one or two channels)."""

import inspect
import numbers
import os
import stat
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from jondo._audio.arrays import open_array
from jondo._audio.channels import folded
from jondo._audio.headers import read_layout
from jondo._audio.lesson_archive import is_lesson, open_archive
from jondo._audio.source import (
    Block,
    Source,
    UnreadableError,
    check_length,
    check_shape,
    check_stream,
)
from jondo._base.errors import AudioError, FormatError, JondoWarning, OptionError
from jondo._base.system import cause_of, check_name

AudioInput = str | os.PathLike[str] | NDArray[Any]
Warn = Callable[[str], None]


@dataclass
class Audio:
    sample_rate: int
    channels: int  # 1 or 2
    length: int | None  # samples, as far as the header knows
    blocks: Iterator[Block]  # read-only: a block may be a view of the caller's array
    path: Path | None  # absolute
    stream: int = 1  # which of the file's audio streams it is
    streams: int = 1

    @property
    def name(self) -> str:
        return str(self.path or "the array")


def warn_caller(message: str) -> None:
    """Warn at the line that called jondo."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("jondo", "contextlib"):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, JondoWarning, stacklevel=level)


def _whole_rate(sample_rate: object) -> int:
    with suppress(OverflowError):
        if isinstance(sample_rate, numbers.Real) and float(sample_rate).is_integer():
            return int(float(sample_rate))
    raise OptionError(f"sample_rate must be a whole number of Hz, not {sample_rate!r:.60}")


def _open_file(path: Path, stream: int | None) -> AbstractContextManager[Source]:
    try:
        status = path.stat()
    except ValueError:
        raise UnreadableError("is not a name for a file") from None
    if not stat.S_ISREG(status.st_mode):
        raise UnreadableError("is a folder" if path.is_dir() else "is not an ordinary file")
    if status.st_size == 0:
        raise UnreadableError("is empty")
    # libsndfile starts and reads faster. It gets no MP3, as its decoder prints to the terminal.
    layout = read_layout(path)
    if layout.is_pcm and not layout.runs_on:
        from jondo._audio.pcm import open_pcm

        if source := open_pcm(path, layout):
            return source
    from jondo._audio.ffmpeg import open_media

    return open_media(path, layout, stream)


@contextmanager
def _open_in_lesson(path: Path, stream: int | None, member: str | None) -> Iterator[Source]:
    with ExitStack() as stack:
        try:
            archive = stack.enter_context(open_archive(path))
            copy = stack.enter_context(archive.unpacked(member or archive.recording_name()))
        except FormatError as error:
            raise AudioError(*error.args) from error
        yield stack.enter_context(_open_file(copy, stream))


@contextmanager
def _named(name: str) -> Iterator[None]:
    try:
        yield
    except UnreadableError as error:
        raise AudioError(f"{name}: {error}") from None
    except OSError as error:
        raise AudioError(f"{name}: cannot be read: {cause_of(error)}") from None


def _blocks(source: Source, name: str) -> Iterator[Block]:
    length = 0
    with _named(name):
        for block in folded(source.blocks, source.channels):
            length += len(block)
            check_length(length / source.sample_rate)
            yield block


@contextmanager
def open_audio(
    audio: AudioInput,
    sample_rate: float | None = None,
    warn: Warn = warn_caller,
    stream: int | None = None,
    member: str | None = None,
) -> Iterator[Audio]:
    """Open a file or an array. On leaving, `warn` hears of any damage that reading came upon.

    Of a lesson it is the recording, unless `member` names another sound in it.
    """
    rate = None if sample_rate is None else _whole_rate(sample_rate)
    path = Path(os.fsdecode(audio)) if isinstance(audio, str | os.PathLike) else None
    name = f"{path}: {member}" if member else str(path or "the array")
    with ExitStack() as stack:
        with _named(name):
            if path:
                check_name(path)
                path = path.absolute()
            if path is None:
                source = open_array(audio, rate)
            elif is_lesson(path):
                source = stack.enter_context(_open_in_lesson(path, stream, member))
            else:
                source = stack.enter_context(_open_file(path, stream))
            check_shape(source.sample_rate, source.channels)
            check_stream(stream, source.streams)
        if rate not in (None, source.sample_rate):
            raise OptionError(
                f"{name}: is at {source.sample_rate} Hz, not {rate}: sample_rate is for arrays"
            )
        channels = min(source.channels, 2)
        blocks, place = _blocks(source, name), (source.stream, source.streams)
        yield Audio(source.sample_rate, channels, source.length, blocks, path, *place)
    for flaw in source.flaws:
        warn(f"{name}: {flaw}")
