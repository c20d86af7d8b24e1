"""A lyrics file: a line for each sung line, and an empty line between verses."""

import os
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import jondo._core as _core
from jondo._base.errors import FormatError, OptionError
from jondo._formats.content import as_text, read_content

SUFFIX = ".lyrics.txt"
_MOST_FILE_BYTES = 4 * _core.MAX_LYRICS_BYTES + 4  # as UTF-32

LyricsInput = str | os.PathLike[str] | Iterable[str]


@dataclass(frozen=True)
class Lyrics:
    name: str  # for messages
    text: str  # one space between words, "\n" between lines, and an empty line between verses
    numbers: tuple[int, ...] = field(compare=False)  # of each sung line in the file, from 1
    # By a word's index, the second at which a person has it start.
    pins: dict[int, float] = field(default_factory=dict)

    @property
    def lines(self) -> list[str]:
        return [line for line in self.text.split("\n") if line]


def _visible(line: str) -> str:
    """Without control characters, byte-order marks and the like."""
    composed = unicodedata.normalize("NFC", " ".join(line.split()))
    return " ".join("".join(it for it in composed if it.isprintable()).split())


def _from_text(name: str, text: str) -> Lyrics:
    """Raises ValueError with the cause."""
    if len(text) > _MOST_FILE_BYTES:
        _core.check_lyrics(" " * len(text[: _MOST_FILE_BYTES + 1]))
    lines = list(map(_visible, text.splitlines()))
    numbers = tuple(number for number, line in enumerate(lines, 1) if line)
    if not numbers:
        raise ValueError("the text is empty")
    kept = [lines[it - 1] if lines[max(it - 2, 0)] else "\n" + lines[it - 1] for it in numbers]
    tidy = "\n".join(kept).lstrip("\n")
    _core.check_lyrics(tidy)
    return Lyrics(name, tidy, numbers)


def is_lyrics(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIX)


def lyrics_beside(recording: Path) -> Path | None:
    """a.wav.lyrics.txt comes before a.lyrics.txt, so that a.wav and a.mp3 can each have one."""
    paths = (recording.parent / (name + SUFFIX) for name in (recording.name, recording.stem))
    return next(filter(os.path.lexists, paths), None)


def read_lyrics(path: Path) -> Lyrics:
    content = read_content(path)
    try:
        return _from_text(str(path), as_text(content).read(_MOST_FILE_BYTES + 1))
    except ValueError as error:
        raise FormatError(f"{path}: {error}") from None


def check_lyrics(lyrics: LyricsInput | Lyrics) -> Lyrics:
    """From a path, or from a list of lines."""
    if isinstance(lyrics, Lyrics):
        return lyrics
    if isinstance(lyrics, os.PathLike) or (isinstance(lyrics, str) and "\n" not in lyrics):
        return read_lyrics(Path(os.fsdecode(lyrics)))
    try:
        lines = [lyrics] if isinstance(lyrics, str) else [it.rstrip("\r\n") for it in lyrics]
        return _from_text("lyrics", "\n".join(lines))
    except (TypeError, AttributeError):
        raise OptionError(f"lyrics must be a path or a list of lines, not {lyrics!r:.60}") from None
    except ValueError as error:
        raise OptionError(f"lyrics: {error}") from None
