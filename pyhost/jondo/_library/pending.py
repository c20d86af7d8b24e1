"""The files in a folder that may hold edits which their document lacks."""

import os
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from jondo._library.outputs import EDITABLE, Output
from jondo._library.record import Written

SAVED_BY_THE_PAGE = ("json", "csv", "midi")
# A browser numbers a download whose name is taken.
_NUMBERED = re.compile(r"(.+?)(\.notes)? ?\(\d+\)(\.json|\.notes\.csv|\.csv|\.mid)", re.DOTALL)


@dataclass(frozen=True)
class Pending:
    output: Output
    name: str  # of the results that it lies among
    rows: list[Written]  # their snapshots say what it held before; none for a new JSON
    is_copy: bool = False  # a numbered one, which is never written to and has no row of its own


def pending_in(outputs: dict[str, Output], name: str, key: str | None) -> list[Pending]:
    """Those that were changed, and those that an editor has saved beside them."""
    page = outputs["html"]
    found = []
    for output in (outputs[format] for format in EDITABLE):
        if output.is_changed and key and output.document == key:
            found.append(Pending(output, name, output.possible_rows))
        elif output.is_foreign and output.format == "json":
            found.append(Pending(output, name, []))
        elif output.is_foreign and output.format in SAVED_BY_THE_PAGE and page.history:
            row = page.history[0]
            if key and page.document == key and output.digest not in row.summary.get("beside", ()):
                found.append(Pending(output, name, [row]))
    return found


def original_of(file: str) -> str | None:
    """Such as "a" for "a (2).json": the name that a browser would have saved it under."""
    match = _NUMBERED.fullmatch(file)
    return match[1] if match and match[3] == ".json" else None


class NumberedCopies:
    """Such as "a (2).json". Each folder is listed once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._listings: dict[Path, dict[str, list[str]]] = {}

    def of(self, name: str) -> list[Output]:
        inner = Path(name).parent
        if inner not in self._listings:
            self._listings[inner] = defaultdict(list)
            with suppress(OSError):
                for match in map(_NUMBERED.fullmatch, sorted(os.listdir(self._folder / inner))):  # noqa: PTH208
                    if match:
                        self._listings[inner][match[1]].append(match[0])
        formats = {".json": "json", ".csv": "csv", ".mid": "midi"}
        files = [inner / file for file in self._listings[inner].get(Path(name).name, [])]
        return [Output(formats[it.suffix], it.as_posix(), self._folder / it, []) for it in files]
