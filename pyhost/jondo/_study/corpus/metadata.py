"""What a person knows of each recording or verse: from a table, or from the names of the files."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from jondo._base.errors import FormatError, OptionError
from jondo._formats.content import bare_name
from jondo._formats.spreadsheet import Row, read_sheet, tidy

MetadataInput = str | os.PathLike[str] | Mapping[str, Iterable[object]]
Value = str | int | None
Values = dict[str, Value]

# The column that names the recording, the likeliest first.
_KEYS = ("name", "nombre", "recording", "file", "filename", "file name", "archivo", "fichero")
_VERSE = "verse"
_EMPTY = ("NA", "<NA>", "#N/A", "#N/D", "nan", "NaN", "NaT", "NULL")
_WHOLE = re.compile("0|-?[1-9][0-9]{0,14}")
_FIELD = re.compile(r"\{([^{}]*)\}")
_MOST_FIELDS = 12
_LISTED = 8  # names in one warning


@dataclass(frozen=True)
class Named:
    """A recording, as metadata can point to it."""

    name: str  # its path from the folder, without the suffix
    files: Sequence[str]  # the paths of its result and its sound
    verses: int


@dataclass
class Metadata:
    columns: list[str] = field(default_factory=list)
    # By a recording's name and a verse's number, which is None for all of its verses.
    cells: dict[tuple[str, int | None], Values] = field(default_factory=dict)
    unmatched: list[str] = field(default_factory=list)  # the rows that match nothing
    warnings: list[str] = field(default_factory=list)

    def of(self, name: str, verse: int | None) -> Values:
        own = self.cells.get((name, None), {}) | self.cells.get((name, verse), {})
        return {column: own.get(column) for column in self.columns}

    def column(self, heading: str) -> str:
        """A column that is new, or one that differs only in its capitals."""
        known = next((it for it in self.columns if it.casefold() == heading.casefold()), None)
        if known is None:
            self.columns.append(heading)
        return known or heading


class _Sheet(NamedTuple):
    name: str  # for messages
    header: list[str]
    rows: list[Row]


class _Pattern(NamedTuple):
    text: str
    fields: list[str]  # empty for one that is passed over
    compiled: re.Pattern[str]


class Sources(NamedTuple):
    """Checked before any recording is read, which may take long."""

    sheet: _Sheet | None
    pattern: _Pattern | None


def listed(names: Sequence[str]) -> str:
    """For a message."""
    more = len(names) - _LISTED
    return ", ".join(names[:_LISTED]) + f" and {more} more" * (more > 0)


def without_suffix(file: Path) -> str:
    """Such as "solea", for solea.notes.csv and for solea.flac."""
    if (bare := bare_name(file)) != file.name:
        return bare
    return file.stem if re.fullmatch(r"\.[A-Za-z][A-Za-z0-9]{1,3}", file.suffix) else file.name


def _folded(name: str) -> str:
    return tidy(name).replace("\\", "/").casefold()


def _tails(path: str) -> Iterator[str]:
    """The path, and then each shorter end of it."""
    parts = _folded(path).split("/")
    return ("/".join(parts[at:]) for at in range(len(parts)))


def _spellings(path: str) -> Iterator[str]:
    """From the most exact: each tail as it is, and then without a file's suffix."""
    for tail in _tails(path):
        folder, slash, last = tail.rpartition("/")
        yield tail
        yield folder + slash + without_suffix(Path(last))


class _Finder:
    def __init__(self, recordings: Sequence[Named]) -> None:
        self._exact = {it.name: it for it in recordings}
        self._names, self._others = (defaultdict[str, dict[str, Named]](dict) for _ in range(2))
        for it in recordings:
            self._names[_folded(it.name)][it.name] = it
            for key in (*_tails(it.name), *(key for file in it.files for key in _spellings(file))):
                self._others[key][it.name] = it

    def find(self, name: str) -> list[Named]:
        """Several, where the name is too short to tell them apart."""
        if name in self._exact:
            return [self._exact[name]]
        for key in _spellings(name):
            if found := self._names.get(key) or self._others.get(key):
                return list(found.values())
        return []


def cell_text(value: object) -> str:
    """R and pandas have words for an empty cell, and pandas makes floats of the years beside it."""
    text = "" if value is None else tidy(str(value))
    return "" if text in _EMPTY else re.sub(r"^(-?[0-9]+)\.0$", r"\1", text)


def _sheet(given: MetadataInput) -> _Sheet:
    if isinstance(given, str | os.PathLike):
        header, read = read_sheet(Path(given), _KEYS)
        return _Sheet(os.fsdecode(given), header, [(at, [*map(cell_text, it)]) for at, it in read])
    try:
        columns = {tidy(str(key)): list(map(cell_text, it)) for key, it in given.items()}
        rows = list(enumerate(map(list, zip(*columns.values(), strict=True)), 1))
    except (AttributeError, TypeError, ValueError):
        raise OptionError(
            f"metadata must be a path, or columns of one length, not {given!r:.60}"
        ) from None
    if not any(heading.casefold() in _KEYS for heading in columns):
        raise OptionError("metadata: has no column called 'name'")
    return _Sheet("metadata", list(columns), rows)


def _verse_number(place: str, cell: str) -> int | None:
    if cell and not re.fullmatch(r"0*[1-9][0-9]{0,5}([.,]0*)?", cell):
        raise FormatError(f"{place}: the verse must be a number from 1, or empty, not {cell!r:.40}")
    return int(re.split("[.,]", cell)[0]) if cell else None


def _add_sheet(metadata: Metadata, sheet: _Sheet, recordings: Sequence[Named]) -> None:
    source, header, rows = sheet
    folded = [heading.casefold() for heading in header]
    # A column "letra" may as well hold the words.
    if _VERSE not in folded and "letra" in folded:
        at = folded.index("letra")
        if all(row[at].isdigit() or row == header or not row[at] for _, row in rows):
            folded[at] = _VERSE
    if twice := next((it for it in header if it and folded.count(it.casefold()) > 1), None):
        raise FormatError(f"{source}: has two columns called {twice!r:.40}: rename one")
    key = next(folded.index(it) for it in _KEYS if it in folded)
    columns = {
        at: metadata.column(heading)
        for at, heading in enumerate(header)
        if heading and at != key and folded[at] != _VERSE
    }
    finder, lines = _Finder(recordings), dict[tuple[str, int | None, str], int]()
    for line, cells in (row for row in rows if row[1] != header):
        place = f"{source}, line {line}"
        found = finder.find(cells[key]) if cells[key] else []
        verse = _verse_number(place, cells[folded.index(_VERSE)] if _VERSE in folded else "")
        if len(found) > 1:
            names = listed([it.name for it in found])
            metadata.warnings.append(f"{place}: {cells[key]} could be {names}: name its folder too")
        if len(found) != 1 or (verse or 0) > found[0].verses:
            metadata.unmatched.append(
                (cells[key] or f"line {line}") + f", verse {verse}" * bool(verse)
            )
            continue
        values = metadata.cells.setdefault((found[0].name, verse), {})
        for at, column in (it for it in columns.items() if cells[it[0]]):
            first = lines.setdefault((found[0].name, verse, column), line)
            if first != line and values[column] != cells[at]:
                raise FormatError(
                    f"{place}: gives {cells[key]} another {column} than line {first} does: remove "
                    f"one, or add a column 'verse' with each one's number"
                )
            values[column] = cells[at]
    if count := len(metadata.unmatched):
        rows_match = "1 row matches" if count == 1 else f"{count} rows match"
        metadata.warnings.append(f"{source}: {rows_match} nothing: {listed(metadata.unmatched)}")


def _pattern(pattern: str) -> _Pattern:
    parts = _FIELD.split(tidy(pattern).replace("\\", "/")) if isinstance(pattern, str) else []
    fields = [it.strip() for it in parts[1::2]]
    named = [it.casefold() for it in fields if it]
    if not named or len(set(named)) < len(named) or not all(parts[2:-1:2]):
        raise OptionError(
            "pattern must be like 'solea-{style}-{singer}', with different fields and some text "
            f"between them, not {pattern!r:.60}"
        )
    if len(fields) > _MOST_FIELDS:
        raise OptionError(f"pattern has {len(fields)} fields, and the limit is {_MOST_FIELDS}")
    # A field ends where the text after it first stands, so that nothing is ever tried twice.
    stops = [f"(?!{re.escape(it)})" * bool(it) for it in parts[2::2]]
    fitting = re.escape(parts[0]) + "".join(
        f"((?:{stop}[^/])+){re.escape(text)}" for stop, text in zip(stops, parts[2::2], strict=True)
    )
    return _Pattern(pattern, fields, re.compile(f"(?:^|/){fitting}$", re.IGNORECASE))


def _add_pattern(metadata: Metadata, pattern: _Pattern, recordings: Sequence[Named]) -> None:
    columns, misfits = [it and metadata.column(it) for it in pattern.fields], []
    for it in recordings:
        bare = (str(Path(file).parent / without_suffix(Path(file))) for file in it.files)
        names = (tidy(name).replace("\\", "/") for name in (it.name, *bare, *it.files))
        if found := next(filter(None, map(pattern.compiled.search, names)), None):
            pairs = zip(columns, found.groups(), strict=True)
            metadata.cells[it.name, None] = {key: tidy(value) for key, value in pairs if key}
        else:
            misfits.append(it.name)
    if misfits:
        metadata.warnings.append(f"the pattern {pattern.text} does not fit {listed(misfits)}")


def _with_numbers(metadata: Metadata) -> None:
    """A column of whole numbers, such as years, becomes one of ints."""
    for column in metadata.columns:
        filled = [values for values in metadata.cells.values() if column in values]
        if all(_WHOLE.fullmatch(str(values[column])) for values in filled):
            for values in filled:
                values[column] = int(str(values[column]))


def check_sources(table: MetadataInput | None, pattern: str | None) -> Sources:
    sheet = None if table is None else _sheet(table)
    return Sources(sheet, None if pattern is None else _pattern(pattern))


def read_metadata(recordings: Sequence[Named], sources: Sources) -> Metadata:
    """A filled cell of the table overrules the pattern, and a verse's row its recording's."""
    metadata = Metadata()
    if sources.pattern:
        _add_pattern(metadata, sources.pattern, recordings)
    if sources.sheet:
        _add_sheet(metadata, sources.sheet, recordings)
        described = {name for name, _ in metadata.cells}
        if lacking := [it.name for it in recordings if it.name not in described]:
            metadata.warnings.append(f"{sources.sheet.name}: has no row for {listed(lacking)}")
    _with_numbers(metadata)
    return metadata
