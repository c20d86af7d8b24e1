"""The files under one name in the output folder, and what the record says of each."""

import math
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from jondo._base.atomic import writing
from jondo._base.digest import digest_of
from jondo._library.record import Record, Written
from jondo._render import FORMATS


@dataclass
class Output:
    format: str
    file: str  # its name in the record
    path: Path
    history: list[Written]  # the latest first

    @cached_property
    def exists(self) -> bool:
        return os.path.isfile(self.path)  # noqa: PTH113 (Path.is_file can raise)

    @cached_property
    def digest(self) -> str | None:
        with writing(self.path):
            return digest_of(self.path)

    @property
    def written(self) -> Written | None:
        """How it came to be, if it is as jondo left it."""
        row = next((row for row in self.history if row.digest == self.digest), None)
        if row and row is not (last := self.history[0]) and last.origin:
            # Either a run was killed before it replaced the file, or a person has put it back.
            with writing(self.path):
                if self.path.stat().st_mtime_ns > last.summary.get("made_ns", math.inf):
                    return None
        return row

    @property
    def is_edited(self) -> bool:
        return bool(self.history) and self.exists and self.written is None

    @property
    def is_foreign(self) -> bool:
        return not self.history and self.exists


def outputs_of(record: Record, name: str) -> dict[str, Output]:
    """One for each format, whether or not the file is there."""
    histories = record.written_under(name)
    files = {format: name + it.suffix for format, it in FORMATS.items()}
    return {
        format: Output(format, file, record.folder / file, histories.get(file, []))
        for format, file in files.items()
    }
