"""What a study may be given: a result, or the path of a result, a note file or a recording."""

import math
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from jondo._base.errors import FormatError, OptionError
from jondo._document.excerpt import part_of
from jondo._document.result import Result
from jondo._formats.common import clock, title
from jondo._formats.content import is_transcription
from jondo._formats.lyrics import lyrics_beside
from jondo._study.melody import Melody
from jondo._transcription import transcribe
from jondo._transcription.arguments import check_excerpt, check_verse

Input = Result | str | os.PathLike[str]
Time = float | str | None  # seconds, or "m:ss"


def name_of(given: Input) -> str:
    """For messages."""
    return title(given) if isinstance(given, Result) else os.fsdecode(given)


def file_of(given: Input) -> Path | None:
    return None if isinstance(given, Result) else Path(given).absolute()


@dataclass(frozen=True)
class Choice:
    """Which part of an input to take: a verse, a stretch of time, or all."""

    start: float | None
    end: float | None
    verse: int | None


def check_choice(start: Time, end: Time, verse: object) -> Choice:
    number = check_verse({"start": start, "end": end, "verse": verse})
    return Choice(*check_excerpt(start, end), number)


@dataclass(frozen=True)
class Part:
    """What was chosen of an input. Its verses and lines keep the numbers of the whole."""

    result: Result
    verses: dict[int, int]  # by its number in the part
    lines: dict[int, int]

    def verse(self, number: int | None) -> int | None:
        return self.verses.get(number or 0)

    def line(self, number: int | None) -> int | None:
        return self.lines.get(number or 0)


def result_of(given: Input, *, with_words: bool = False) -> Result:
    """A recording's words are those of the lyrics file beside it."""
    if isinstance(given, Result):
        return given
    if not isinstance(given, str | os.PathLike):
        raise OptionError(f"a melody must be a result or a path, not {given!r:.60}")
    path = Path(os.fsdecode(given))
    lyrics = lyrics_beside(path) if with_words and not is_transcription(path) else None
    return transcribe(path, lyrics=lyrics)


def chosen_part(given: Input, choice: Choice) -> Part:
    whole = result_of(given, with_words=True)
    part = part_of(name_of(given), whole, choice.start, choice.end, choice.verse)
    first, last = (-math.inf, math.inf) if part is whole else part.excerpt

    def numbers(layer: str) -> dict[int, int]:
        spans = enumerate(whole._layers[layer], 1)
        return dict(enumerate((n for n, it in spans if it.start < last and it.end > first), 1))

    return Part(part, numbers("verses"), numbers("lines"))


def checked_melody(result: Result, name: str, most_notes: int) -> Melody:
    if not result.notes:
        first, last = result.excerpt
        part = f" from {clock(first)} to {clock(last)}" * (last - first < result.duration)
        raise FormatError(f"{name}: has no notes{part}, so there is no melody to study")
    if len(result.notes) > most_notes:
        raise OptionError(
            f"{name}: has {len(result.notes):,} notes, and the limit is {most_notes:,}: take a part"
        )
    if (np.diff(result.onsets) < 0).any():
        raise OptionError(f"{name}: its notes are out of order: sort them by onset")
    return Melody.of(result)
