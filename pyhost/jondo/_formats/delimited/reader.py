"""Delimited text to a table: past titles, comments and empty rows, with its header if any."""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, repeat
from pathlib import Path
from statistics import mode
from typing import TextIO

import numpy as np

from jondo._base.errors import FormatError
from jondo._base.note_names import midi_of
from jondo._formats.delimited.cells import SEPARATORS, dialect, is_number, number, split
from jondo._formats.delimited.header import Heading, heading
from jondo._formats.delimited.line_breaks import joined_lines
from jondo._formats.delimited.names import Words, read_names
from jondo._formats.delimited.table import Table

MAX_LINE, MAX_COLUMNS = 10_000, 64
SAMPLE = 300  # lines that decide the dialect

Line = tuple[int, str]

_HASH = r"#(?![¡¿]?[A-Z/0]+[!?]|N/[AD])"  # but not a spreadsheet's #DIV/0! or #N/A
_COMMENT = re.compile(rf'\s*"?({_HASH}|%|//|```|;+ *[^\W\d])')
_REMARK = re.compile(rf"\s({_HASH}|//).*")
_AUDACITY_BAND = "\\\t"  # starts the line of frequencies that may follow a label
_NOTHING = ' \t\n,;|"\x1a\xa0\ufeff'


def _lines(path: Path, text: TextIO, comments: list[Line]) -> Iterator[Line]:
    for count, line in joined_lines(text, MAX_LINE):
        if len(line) == MAX_LINE:
            raise FormatError(f"{path}, line {count}: is longer than {MAX_LINE} characters")
        if "\0" in line:
            raise FormatError(f"{path}, line {count}: is damaged: it holds a zero byte")
        if not line[0].isdigit():
            line = line.lstrip("\ufeff")
            if not line.strip(_NOTHING) or line.startswith(_AUDACITY_BAND):
                continue
            if comment := _COMMENT.match(line):
                if count < SAMPLE:
                    comments.append((count, line[comment.start(1) :].lstrip("#%/; ")))
                continue
        if ("#" in line or "/" in line) and '"' not in line:
            line = _REMARK.sub("", line)
        yield count, line.rstrip("\n\x1a")


def _first_row(rows: list[list[str]]) -> int:
    """Where the numbers start. A first row with a slip in it is a row, and not a title."""
    counts = [sum(map(is_number, row)) for row in rows]
    if not any(counts):
        return len(rows)
    usual = mode(count for count in reversed(counts) if count)
    typical = rows[len(rows) - 1 - counts[::-1].index(usual)]
    columns = [index for index, cell in enumerate(typical) if is_number(cell)]
    start, header = None, False
    for index, row in enumerate(rows):
        cells = [row[column].strip() for column in columns if column < len(row)]
        if len(cells) == len(columns) and all(map(is_number, cells)):
            return index if start is None else start
        named = any(map(midi_of, row))
        if not counts[index] and sum(heading(cell).role is not None for cell in row) >= 2:
            start, header = None, True  # whatever stands above a header is a title
        elif start is None and counts[index] and cells and _is_row(cells, header or named):
            start = index
    return len(rows)


def _is_row(cells: list[str], is_likely: bool) -> bool:
    """For a line with some of the numbers that a row has: a title such as "Take 2, 1955" is not."""
    if sum(number(cell) is None for cell in cells) > 1:
        return False
    timed = number(cells[0]) is not None or re.search(r"\d[.,:]|[.,:]\d|^#", cells[0])
    return bool(timed or is_likely or len(cells) > 2)


def _are_units(lower: list[Heading], upper: list[Heading]) -> bool:
    """A row of units, such as "s,s,,Hz", names no time plainly, and may end in empty cells."""
    lower_is_timed, upper_is_timed = (
        any(it.role == "time" and not it.vague for it in row) for row in (lower, upper)
    )
    return (len(lower) == len(upper) and lower[0].vague) or (upper_is_timed and not lower_is_timed)


def _headings(above: list[Line], separator: str, least: int, width: int) -> list[Heading]:
    """The nearest line that names columns, with the units of a second such line under it."""
    found: list[list[Heading]] = []
    for _, line in sorted(above, reverse=True):
        # A comment need not use the rows' separator, and "time (s)" is one name.
        for candidate in (separator, *SEPARATORS):
            cells = split(re.sub(r" +(?=[(\[])", "_", line), candidate)
            while len(cells) > least and not cells[-1].strip():
                cells.pop()
            headings = [heading(cell) for cell in cells]
            # Any words part at spaces, so there a line of another length is a title.
            fits = least <= len(cells) <= (width if candidate == " " else MAX_COLUMNS)
            roles = sum(h.role is not None for h in headings)
            units = candidate == separator != " " and any(h.unit for h in headings[1:])
            if fits and (roles >= 2 or units) and not any(map(is_number, cells)):
                found.append(headings)
                break
    if len(found) > 1 and _are_units(found[0], found[1]):
        pairs = zip(found[1], chain(found[0], repeat(Heading())), strict=False)
        return [replace(name, unit=unit.unit or name.unit) for name, unit in pairs]
    return found[0] if found else []


def _numbers(
    path: Path, lines: Iterator[Line], separator: str, decimal: str, headings: list[Heading]
) -> Table:
    width = len(headings)
    words: defaultdict[int, Words] = defaultdict(Words)
    values, counts = array("d"), array("q")
    text: dict[int, tuple[int, str]] = {}
    sung = next((at for at, it in enumerate(headings) if it.name == "syllable"), None)
    syllables: dict[int, str] = {}
    for count, line in lines:
        if sung is not None:
            syllables[count] = "".join(split(line, separator)[sung : sung + 1]).strip()
        try:
            if decimal == "," and "." in line:
                raise ValueError
            plain = line.replace(",", ".") if separator != "," == decimal else line
            row = list(map(float, split(plain, separator)[:width]))
        except ValueError:
            row = []
            for column, cell in enumerate(split(line, separator)[:width]):
                value = number(cell, decimal)
                if value is None and (column not in text or _second_name(text, column, cell)):
                    text[column if column not in text else -1] = count, cell.strip()
                if value is None:
                    words[column].add(len(counts), count, cell)
                row.append(math.nan if value is None else value)
        values.extend(row)
        if len(row) < width:
            values.extend([math.nan] * (width - len(row)))
        counts.append(count)
    table = Table(path, np.frombuffer(values).reshape(-1, width), np.array(counts), headings, text)
    table.syllables = None if sung is None else syllables
    read_names(table, words, separator)
    return table


def _second_name(text: dict[int, tuple[int, str]], column: int, cell: str) -> bool:
    """Whether the first column holds a second, different word, which is kept under -1."""
    return column == 0 and -1 not in text and cell.strip() != text[0][1]


def _without_fillers(table: Table, cells: int) -> Table:
    """Drop empty columns, and the recording's name, which Sonic Annotator puts before the times."""
    blank = [bool(np.isnan(column).all()) for column in table.values.T]
    names = blank[0] and table.headings[0].role != "time"
    if names and -1 in table.text and not table.named("time"):
        line, cell = table.text[-1]
        cause = "is neither a time in seconds nor the one recording that the first row names"
        raise FormatError(f"{table.path}, line {line}: {cell!r:.40} {cause}")
    kept = [
        column
        for column, name in enumerate(table.headings)
        if not (blank[column] and column not in table.text and not name.role)
        and not (column == 0 and names)
    ]
    if len(kept) == 1 and kept[0] + 1 < min(cells, len(blank)):
        kept.append(kept[0] + 1)  # a curve in which no one sings
    if len(kept) == len(blank):
        return table
    text = {new: table.text[old] for new, old in enumerate(kept) if old in table.text}
    headings = [table.headings[column] for column in kept]
    return replace(table, values=table.values[:, kept], headings=headings, text=text)


def read_table(path: Path, text: TextIO, header: Sequence[str] = ()) -> Table:
    """`header` names the columns in place of the file's own."""
    comments: list[Line] = []
    lines = _lines(path, text, comments)
    sample = list(islice(lines, SAMPLE))
    separator, decimal = dialect([line for _, line in sample])
    rows = [split(line, separator) for _, line in sample]
    start = _first_row(rows)
    if start == len(rows):
        if sample and not _headings(sample[-1:], ",", 2, MAX_COLUMNS):
            raise FormatError(f"{path}, line {sample[0][0]}: no rows of numbers follow")
        return Table(path, np.empty((0, 0)), np.empty(0, dtype=np.int64), [])

    least = max(i + 1 for row in rows[start:] for i, c in enumerate(row) if i == 0 or is_number(c))
    if least > MAX_COLUMNS:
        raise FormatError(f"{path}, line {sample[start][0]}: has more than {MAX_COLUMNS} columns")
    cells = max(map(len, rows[start:]))
    width = min(max(2, cells), MAX_COLUMNS)
    above = sample[:start] + [line for line in comments if line < sample[start]]
    headings = list(map(heading, header)) or _headings(above, separator, max(least, 2), width)
    titles = {line for _, line in sample[:start]}  # repeated where files were joined
    data = (line for line in chain(sample[start:], lines) if line[1] not in titles)
    table = _numbers(path, data, separator, decimal, (headings + [Heading()] * width)[:width])
    return _without_fillers(table, cells)
