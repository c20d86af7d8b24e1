"""Columns of note names. They are the pitch only where no column of numbers is."""

from array import array
from dataclasses import dataclass, field, replace

import numpy as np

from jondo._base.errors import FormatError
from jondo._base.note_names import midi_of
from jondo._formats.delimited.header import Heading
from jondo._formats.delimited.table import Table

LONGEST_USUAL_S = 20  # of a note
FASTEST_NOTES_S = 0.03  # rows that come faster are frames


@dataclass
class Words:
    """The cells of one column that are not numbers."""

    rows: "array[int]" = field(default_factory=lambda: array("i"))  # those with a note's name
    midi: "array[int]" = field(default_factory=lambda: array("h"))
    other: tuple[int, str] | None = None  # the first that is no name: its line and text

    def add(self, row: int, line: int, cell: str) -> None:
        if (midi := midi_of(cell)) is not None:
            self.rows.append(row)
            self.midi.append(midi)
        elif self.other is None:
            self.other = line, cell.strip()


def not_a_name(table: Table, line: int, cell: str) -> FormatError:
    return table.error_at(line, f"{cell!r:.40} is not a note's name, such as C#4, Bb3 or Sib3")


def _fill(table: Table, column: int, words: Words) -> None:
    table.values[words.rows, column] = words.midi
    table.headings[column] = replace(table.headings[column], role="pitch", unit="MIDI")
    table.text.pop(column)
    if words.other:
        raise not_a_name(table, *words.other)


def _under_header(table: Table, words: dict[int, Words]) -> None:
    named = [column for column in sorted(words) if words[column].rows]
    for column in named:
        if table.headings[column].unit == "MIDI":
            _fill(table, column, words[column])
    numbered = any(
        (it.role == "pitch" and it.unit != "cents") or (it.role is None and column < 3)
        for column, it in enumerate(table.headings)
        if column not in table.text and not np.isnan(table.values[:, column]).all()
    )
    for column in named:
        if column in table.text and not numbered:
            _fill(table, column, words[column])
            return
        if column in table.text and table.headings[column].name == "name":
            # In our own table, a person may have changed the name and not the number.
            table.values[words[column].rows, column] = words[column].midi
            del table.text[column]
            table.text.update({column: other} if (other := words[column].other) else {})


def _without_header(table: Table, words: dict[int, Words], separator: str) -> None:
    """Names follow the onset and a duration, an end or both, or stand between them."""
    column = min((column for column in words if words[column].rows or column == 2), default=0)
    if not 0 < column <= 3 or table.values.shape[1] < 3 or table.headings[1].role == "pitch":
        return
    onsets = table.values[:, 0]
    if len(onsets) > 20 and np.median(np.abs(np.diff(onsets))) < FASTEST_NOTES_S:
        return
    for other in {1, 2} - {column}:
        values = table.values[:, other]
        as_duration, as_end = (
            np.mean((lengths > 0) & (lengths <= LONGEST_USUAL_S))
            for lengths in (values, values - onsets)
        )
        if max(as_duration, as_end) < 0.5:
            return
    # Audacity's labels, of which some may mark a moment.
    is_audacity = column == 2 and separator == "\t" and (table.values[:, 1] >= onsets).all()
    if is_audacity:
        table.headings[1] = Heading("offset")
    if is_audacity or words[column].rows:
        _fill(table, column, words[column])


def read_names(table: Table, words: dict[int, Words], separator: str) -> None:
    """Put MIDI numbers in the place of the names that give the notes' pitch."""
    if {heading.role for heading in table.headings} & {"duration", "offset"}:
        _under_header(table, words)
    else:
        _without_header(table, words, separator)
