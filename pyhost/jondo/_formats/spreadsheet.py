"""Tables of text, as spreadsheets save them and as they are safe to open in one."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path

from jondo._base.errors import FormatError
from jondo._formats.common import as_utf8_cell, from_cell
from jondo._formats.content import as_prose, read_content, too_large

MOST_BYTES = 64 << 20
_SEPARATORS = ",;\t|"
_TITLE_ROWS = 20  # that may stand above the header

Row = tuple[int, list[str]]  # its line in the file, and its cells


def tidy(text: str) -> str:
    """With single spaces and composed accents: a Mac's file names have them apart."""
    return unicodedata.normalize("NFC", " ".join(text.replace("\ufeff", "").split()))


def _rows(path: Path, text: str, separator: str, strict: bool = False) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    has_odd_quote = strict and text.count('"') % 2
    for cells in reader:
        # A quote that is never closed would swallow the rest of the file.
        if has_odd_quote and any("\n" in cell for cell in cells):
            raise FormatError(f"{path}, line {reader.line_num}: a quotation mark is not closed")
        if any(cells := [tidy(from_cell(cell)) for cell in cells]):
            yield reader.line_num, cells


def _header(path: Path, text: str, keys: Sequence[str]) -> tuple[str, int]:
    """The separator, and the line of the first row that has one of `keys`."""
    head = "".join(text.splitlines(keepends=True)[: 2 * _TITLE_ROWS])
    found = [
        (len(cells) == 1, line, -len(cells), separator)
        for separator in _SEPARATORS
        for line, cells in _rows(path, head, separator)
        if any(cell.lstrip("# ").casefold() in keys for cell in cells)
    ]
    if not found:
        raise FormatError(f"{path}: has no column called {keys[0]!r}: put that in its first row")
    _, line, _, separator = min(found)
    return separator, line


def read_sheet(path: Path, keys: Sequence[str]) -> tuple[list[str], list[Row]]:
    """The header, which must have one of `keys`, and the rows under it, each as long as it is."""
    content = read_content(path, "is not text: save the table as CSV")
    if len(content) > MOST_BYTES:
        raise too_large(path, MOST_BYTES)
    text = re.sub("\r+\n?", "\n", re.sub("\0|\x1a", "", as_prose(content)))
    try:
        separator, first = _header(path, text, keys)
        (_, header), *rows = (it for it in _rows(path, text, separator, True) if it[0] >= first)
    except (csv.Error, ValueError) as error:
        raise FormatError(f"{path}: is not a table that can be read: {error}") from error
    for line, cells in rows:
        if any(cells[len(header) :]):
            raise FormatError(
                f"{path}, line {line}: has {len(cells)} cells under {len(header)} headings: "
                f"put quotation marks around a cell that holds {separator!r}"
            )
    header[0] = header[0].lstrip("# ") or header[0]
    width = len(header)
    return header, [(line, [*cells, *[""] * width][:width]) for line, cells in rows]


@lru_cache(4096)  # the metadata comes again in every row
def _quoted(text: str) -> str:
    """So that where a spreadsheet splits at ";", a text cannot start a second cell."""
    return '"' + as_utf8_cell(text).replace('"', '""') + '"'


def _cell(value: object) -> str:
    if isinstance(value, str):
        return _quoted(value)
    if isinstance(value, float):
        return f"{round(value, 6) + 0.0:.10g}"
    return "" if value is None else str(int(value) if isinstance(value, bool) else value)


def write_sheet(path: Path, columns: Mapping[str, Sequence[object]]) -> None:
    """For R, pandas and spreadsheets: UTF-8, commas, and nothing where a value is missing."""
    rows = chain([list(columns)], zip(*columns.values(), strict=True))
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(",".join(map(_cell, row)) + "\n" for row in rows)
