"""The exports under one name in a folder, and what the record says of each."""

import math
import os
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from jondo._base.atomic import place, writing
from jondo._base.digest import digest_of
from jondo._library.identity import Identity
from jondo._library.record import Record, Written
from jondo._render import FORMATS

# The formats that can be read back, the fullest first, and what a person can change in each.
EDITABLE = {
    "json": ("notes", "pitch", "key", "tuning", "checked", "layers"),
    "table": ("notes", "form"),
    "csv": ("notes",),
    "svl": ("notes", "pitch", "form"),
    "midi": ("notes",),
    "jams": ("notes", "pitch", "form"),
    "textgrid": ("notes", "form"),
    "f0": ("pitch",),
}
LAYERED = ("svl", "jams", "textgrid")  # they hold the form as labelled stretches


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

    @cached_property
    def modified_ns(self) -> int:
        with writing(self.path):
            return self.path.stat().st_mtime_ns

    @cached_property
    def written(self) -> Written | None:
        """The record's row for it, if it is as jondo left it or last read it."""
        row = next((row for row in self.history if row.digest == self.digest), None)
        return None if row is None or self._was_put_back(row) else row

    def _was_put_back(self, row: Written) -> bool:
        """Whether a person went back to that content. A killed run or a backup may leave it too."""
        last = self.history[0]
        if row in self.possible_rows:
            return False
        if last.is_persons or (row.holds_work and not last.holds_work):
            return True
        return last.holds_work and self.modified_ns > last.summary.get("made_ns", math.inf)

    @property
    def possible_rows(self) -> list[Written]:
        """What the file last held: the latest row, or an earlier one if a run was killed."""
        placed = next((n for n, row in enumerate(self.history) if row.is_placed), math.inf)
        return [row for n, row in enumerate(self.history) if n <= placed]

    @property
    def last_save(self) -> Written | None:
        """What a person last saved, in a file with layers that jondo has since written again."""
        if self.format not in LAYERED or (self.history and self.history[0].is_persons):
            return None
        return next((row for row in self.history if row.is_persons), None)

    @property
    def row(self) -> Written:
        """The row that it matches, or else its latest. Only for an output that has a history."""
        return self.written or self.history[0]

    @property
    def document(self) -> str | None:
        """The key of the document that it was made from. Releases before 0.3.0 had none."""
        return self.row.summary.get("document") if self.history else None

    @property
    def is_changed(self) -> bool:
        return bool(self.history) and self.exists and self.written is None

    @property
    def is_foreign(self) -> bool:
        return not self.history and self.exists

    @property
    def is_legacy(self) -> bool:
        return bool(self.history) and self.exists and self.document is None


def outputs_of(record: Record, name: str) -> dict[str, Output]:
    """One for each format, whether or not the file is there."""
    histories = record.written_under(name)
    files = {format: name + it.suffix for format, it in FORMATS.items()}
    return {
        format: Output(format, file, record.folder / file, histories.get(file, []))
        for format, file in files.items()
    }


def put(
    record: Record, part: Path, output: Output, row: Written, name: str, owner: Identity
) -> None:
    """Give a finished file the output's name, with the record locked. Then `mark_placed` it."""
    summary = row.summary | {"made_ns": part.stat().st_mtime_ns, "placed": False}
    record.add(output.file, replace(row, summary=summary), name, owner)
    record.commit()
    place(part, output.path)
