"""What a study may be given: a result, or the path of a result, a note file or a recording."""

import os
from pathlib import Path

import numpy as np

from jondo._base.errors import FormatError, OptionError
from jondo._document.result import Result
from jondo._formats.common import clock, title
from jondo._study.melody import Melody
from jondo._transcription import revise, transcribe

Input = Result | str | os.PathLike[str]
Time = float | str | None  # seconds, or "m:ss"


def name_of(given: Input) -> str:
    """For messages."""
    return title(given) if isinstance(given, Result) else os.fsdecode(given)


def result_of(given: Input, start: Time = None, end: Time = None) -> Result:
    if isinstance(given, Result):
        return revise(given, name_of(given), {"start": start, "end": end})
    if not isinstance(given, str | os.PathLike):
        raise OptionError(f"a melody must be a result or a path, not {given!r:.60}")
    return transcribe(Path(given), start=start, end=end)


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
