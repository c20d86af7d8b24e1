"""A lesson from the browser, whose takes are transcribed when they are asked for."""

import os
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from jondo._audio import open_audio
from jondo._audio.lesson_archive import open_archive
from jondo._base.errors import AudioError, FormatError, OptionError
from jondo._base.options import OptionValue
from jondo._document.form import number_at
from jondo._document.result import Result
from jondo._formats.content import within_memory
from jondo._formats.lesson_file import Row, read_lesson, standing
from jondo._transcription import transcribe

_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_USUAL_DETAIL = 0.5  # for a result from before that option


@dataclass(frozen=True)
class _OnLine:
    start: float  # s, of its line in the recording
    end: float
    line: int | None  # in `result.lines`, from 1; None outside any
    time: datetime  # when it was made, in UTC
    _stored: Row = field(repr=False, compare=False)  # with the keys that this release does not know


@dataclass(frozen=True)
class Remark(_OnLine):
    """What a person wrote on a line."""

    text: str
    author: str  # "" if they gave no name


@dataclass(frozen=True)
class Take(_OnLine):
    """One singing of a line."""

    singer: str  # "" if they gave no name
    key: float  # the semitones by which the master was moved for them
    speed: float  # at which the master was played
    _lesson: Path = field(repr=False, compare=False)
    _crc: int = field(repr=False)
    _detail: OptionValue = field(repr=False)  # the master's, as in the browser

    @cached_property
    def result(self) -> Result:
        """Its transcription, with times from its own start. The lesson must still be there."""
        member = self._stored["sound"]
        with open_archive(self._lesson) as archive:
            if archive.crc(member) != self._crc:
                raise FormatError(f"{self._lesson}: has changed since it was loaded")
        with within_memory(self._lesson), open_audio(self._lesson, member=member) as audio:
            blocks = [block.copy() for block in audio.blocks]
            if not blocks:
                raise AudioError(f"{self._lesson}: {member}: holds no sound")
            samples = np.concatenate(blocks)
        return transcribe(samples, audio.sample_rate, a_cappella=True, detail=self._detail)


@dataclass(frozen=True)
class Lesson:
    """The teacher's result, the remarks that stand and the takes, each list the oldest first."""

    result: Result
    remarks: list[Remark]
    takes: list[Take]
    _other_keys: Row = field(repr=False, compare=False)


def load_lesson(path: str | os.PathLike[str]) -> Lesson:
    """Read a lesson that the browser app saved, NAME.jondo."""
    if not isinstance(path, str | os.PathLike):
        raise OptionError(f"a lesson must be a path, not {path!r:.60}")
    file = Path(os.fsdecode(path))
    stored = read_lesson(file)
    lines = stored.result.lines

    def fields(row: Row, *own: str) -> dict[str, Any]:
        return {key: row[key] for key in ("start", "end", *own)} | {
            "line": number_at(lines, row["start"], row["end"]),
            "time": _EPOCH + timedelta(milliseconds=row["time"]),
            "_stored": row,
        }

    remarks = [Remark(**fields(it, "text", "author")) for it in standing(stored.remarks)]
    takes = [
        Take(
            **fields(it, "singer", "key", "speed"),
            _lesson=file.absolute(),
            _crc=stored.crcs[it["sound"]],
            _detail=stored.result.options.get("detail", _USUAL_DETAIL),
        )
        for it in sorted(stored.takes, key=lambda it: it["time"])
    ]
    return Lesson(stored.result, remarks, takes, stored.other_keys)
