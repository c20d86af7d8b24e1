"""A lyrics file: a line for each sung line, and an empty line between verses."""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import accumulate
from pathlib import Path

import jondo._core as _core
from jondo._base.errors import FormatError, OptionError
from jondo._base.system import cause_of
from jondo._document.text_merge import merged_lines
from jondo._formats.content import as_prose, as_text

SUFFIX = ".lyrics.txt"
NOT_AN_INPUT = "holds lyrics, not sound or notes: transcribe its recording"
_MOST_FILE_BYTES = 4 * _core.MAX_LYRICS_BYTES + 4  # as UTF-32
_DOCUMENTS = (b"{\\rtf", b"PK\3\4", b"\xd0\xcf\x11\xe0", b"%PDF")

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
        raise _too_long()
    lines = list(map(_visible, re.sub("\r{2,3}\n", "\n", text).splitlines()))
    numbers = tuple(number for number, line in enumerate(lines, 1) if line)
    if not numbers:
        raise ValueError("the text is empty")
    tidy = re.sub("\n{3,}", "\n\n", "\n".join(lines)).strip("\n")
    _core.check_lyrics(tidy)
    return Lyrics(name, tidy, numbers)


def with_edits(lyrics: Lyrics, earlier: str, edited: str) -> tuple[Lyrics, bool]:
    """With what a person has changed in its earlier text, and whether any of that had to yield."""
    own = lyrics.text.split("\n")
    rows, has_yielded = merged_lines(earlier.split("\n"), edited.split("\n"), own)
    try:
        merged = _from_text(lyrics.name, "\n".join(line for _, line in rows))
    except ValueError:
        return lyrics, True
    # Warnings name the lines of the file.
    sung_before = list(accumulate(map(bool, own), initial=0))
    numbers = [*lyrics.numbers, lyrics.numbers[-1]]
    in_file = tuple(numbers[sung_before[rows[number - 1][0]]] for number in merged.numbers)
    return replace(merged, numbers=in_file), has_yielded


def _too_long() -> ValueError:
    limit = f"{_core.MAX_WORDS} words, or {_core.MAX_LYRICS_BYTES // 1000} kB"
    return ValueError(f"the text is longer than the limit of {limit}")


def _decoded(content: bytes) -> str:
    """Raises ValueError for what is no plain text."""
    if content.startswith(_DOCUMENTS):
        raise ValueError("is a word processor's file or a PDF: save it as plain text")
    if "\0" in as_text(content).read():
        raise ValueError(
            "is not text: lyrics are a plain text file, with a line for each sung line"
        )
    if len(content) > _MOST_FILE_BYTES:
        raise _too_long()
    return as_prose(content)


def is_lyrics(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIX)


@lru_cache(maxsize=16)
def _lyrics_in(folder: Path, _changed_ns: int) -> dict[str, str]:
    """By the name before the suffix. A Mac writes an accent in a name as a letter of its own."""
    names = sorted(path.name for path in folder.iterdir() if is_lyrics(path))
    return {unicodedata.normalize("NFC", name[: -len(SUFFIX)]): name for name in names}


def _spellings(folder: Path, name: str) -> Iterator[Path]:
    yield folder / (name + SUFFIX)
    with suppress(OSError, KeyError):
        listed = _lyrics_in(folder.absolute(), folder.stat().st_mtime_ns)
        yield folder / listed[unicodedata.normalize("NFC", name)]


def lyrics_beside(recording: Path) -> Path | None:
    """a.wav.lyrics.txt comes before a.lyrics.txt, so that a.wav and a.mp3 can each have one."""
    names = (recording.name, recording.stem)
    paths = (path for name in names for path in _spellings(recording.parent, name))
    return next(filter(os.path.isfile, paths), None)


def read_lyrics(path: Path, name: object = None) -> Lyrics:
    """`name` is for messages, where the user knows the file by another path."""
    name = str(name or path)
    try:
        with path.open("rb") as file:
            return _from_text(name, _decoded(file.read(_MOST_FILE_BYTES + 1)))
    except OSError as error:
        raise FormatError(f"{name}: cannot be read: {cause_of(error)}") from None
    except ValueError as error:
        raise FormatError(f"{name}: {error}") from None


def check_lyrics(lyrics: LyricsInput | Lyrics) -> Lyrics:
    """From a path, or from a list of lines."""
    if isinstance(lyrics, Lyrics):
        return lyrics
    if isinstance(lyrics, os.PathLike) or (isinstance(lyrics, str) and re.fullmatch(".+", lyrics)):
        path = Path(os.fsdecode(lyrics))
        if (
            isinstance(lyrics, str)
            and " " in lyrics
            and not (path.suffix[1:] or os.path.lexists(path))
        ):
            raise FormatError(f"{lyrics!r:.60}: no such file: give the words as a list of lines")
        return read_lyrics(path)
    try:
        lines = [lyrics] if isinstance(lyrics, str) else [it.rstrip("\r\n") for it in lyrics]
        return _from_text("lyrics", "\n".join(lines))
    except (TypeError, AttributeError):
        raise OptionError(f"lyrics must be a path or a list of lines, not {lyrics!r:.60}") from None
    except ValueError as error:
        raise OptionError(f"lyrics: {error}") from None
