"""Every field of the notes, under a header: for spreadsheets, pandas and R."""

import csv
import re
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

from jondo._base.errors import JondoWarning
from jondo._base.note_names import midi_of
from jondo._base.units import Floats, to_midi
from jondo._document.result import Result
from jondo._formats.common import as_cell, from_cell, printable
from jondo._formats.delimited.header import Heading
from jondo._formats.delimited.names import not_a_name
from jondo._formats.delimited.table import Table
from jondo._formats.form_columns import FormColumns
from jondo._formats.form_labels import NUMBERED
from jondo._formats.notes_csv import notes_of
from jondo._formats.parsed import Annotation, ReadRequest, from_cells
from jondo._formats.pitch_cells import PitchCells, labels_since
from jondo._formats.redundancy import FURTHEST_TUNING, settle_table

HEADER = (
    *("onset", "duration", "midi", "name", "hz", "cents", "confidence", "loudness_db"),
    *("vibrato_rate_hz", "vibrato_extent_cents", "edited", "degree"),
    *("verse", "line", "syllable"),
)
PITCH_COLUMNS = ("midi", "name", "hz")
DECIMALS = {"onset": 6, "duration": 6, "hz": 4, "confidence": 4}  # and 2 for the other measures
# What a table says of a note besides its times and pitch, and the values that make sense.
DETAILS = {
    "confidence": (0, 1),
    "loudness_db": (-1000, 1000),
    "vibrato_rate_hz": (0, 100),
    "vibrato_extent_cents": (0, 12_800),
    "edited": (0, 1),
}


def _to_cell(syllable: str) -> str:
    """A Spanish spreadsheet starts a new cell at ";", even within quotes."""
    return re.sub(r";(?=[ \"]*[=+\-@]|')", ";'", as_cell(printable(syllable)))


def write(result: Result, path: Path) -> None:
    columns = result.table()
    for name, values in columns.items():
        decimals = DECIMALS.get(name, 2)
        columns[name] = [f"{it:.{decimals}f}" if isinstance(it, float) else it for it in values]
    columns["syllable"] = list(map(_to_cell, columns["syllable"]))
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerow(columns)
        rows.writerows(zip(*columns.values(), strict=True))


def _index(table: Table, name: str) -> int | None:
    names = [heading.name for heading in table.headings]
    return names.index(name) if name in names else None


def _column(table: Table, name: str) -> Floats:
    """All NaN if the table lacks it."""
    index = _index(table, name)
    return np.full(len(table), np.nan) if index is None else table.values[:, index]


def _has_pitch_columns(table: Table) -> bool:
    return any(_index(table, name) is not None for name in PITCH_COLUMNS)


def _is_ours(table: Table) -> bool:
    """Also with some of its columns deleted."""
    names = {heading.name for heading in table.headings}
    midi, named = _column(table, "midi"), _column(table, "name")
    if not len(table) or np.mean(midi % 1 > 0) > 0.5 or np.isnan([midi, named]).all():
        return False
    if {"hz", "cents"} <= names or names & {"loudness_db", "vibrato_rate_hz", "edited", "degree"}:
        return True
    # Other programs call middle C "C3" or "C5", so their names are all an octave out.
    apart = (midi - named)[~np.isnan(midi - named)]
    return bool(len(apart)) and not (np.abs(apart) == 12).all()


def lacks_its_header(table: Table) -> bool:
    """Whether these are our rows, saved without the line above them."""
    if any(it.name for it in table.headings) or len(table.headings) < 6 or 3 not in table.text:
        return False
    midi, hz, cents = table.values[:, [2, 4, 5]].T
    fits = np.abs(to_midi(hz) - cents / 100 - midi) < FURTHEST_TUNING
    return midi_of(table.text[3][1]) is not None and bool(fits.mean() > 0.5)


def _read_cells(table: Table) -> PitchCells:
    """The notes in order of time, with all that the table says of their pitch."""
    for name in PITCH_COLUMNS:
        if (index := _index(table, name)) in table.text:
            if name == "name":
                raise not_a_name(table, *table.text[index])
            table.column(index)
    midi, named, hz = (_column(table, name) for name in PITCH_COLUMNS)
    for column in (midi, named):
        table.refuse((column % 1 > 0) | (column < 0), column, "{} is not a whole MIDI number")
        table.refuse(column > 127, column, "{} is not a MIDI pitch, which is at most 127")
    table.refuse((hz > 0) & (np.abs(to_midi(hz) - 64) > 67), hz, "{} Hz is not a note's pitch")
    # The times are read as any table's are, beside one column that has a pitch for every note.
    some = np.where(np.isnan(midi), np.where(np.isnan(named), to_midi(hz), named), midi)
    headings = [replace(it, role="other") if it.role == "pitch" else it for it in table.headings]
    headings.append(Heading("pitch", "MIDI"))
    values = np.column_stack([table.values, some])
    notes, rows = notes_of(replace(table, values=values, headings=headings))
    midi, named, hz, cents, degree = (_column(rows, n) for n in (*PITCH_COLUMNS, "cents", "degree"))
    return PitchCells(rows, notes[:, :2], midi, named, np.where(hz > 0, hz, np.nan), cents, degree)


def _details_of(table: Table) -> dict[str, Floats]:
    """NaN where a cell is empty or makes no sense."""
    details = {}
    for name, (low, high) in DETAILS.items():
        values = _column(table, name)
        details[name] = np.where((values >= low) & (values <= high), values, np.nan)
    return details


def _form_of(said: PitchCells) -> FormColumns | None:
    table, numbers = said.table, {}
    for layer, name in NUMBERED.items():
        if (index := _index(table, name)) is None:
            continue
        if index in table.text:
            line, cell = table.text[index]
            what = f"{cell!r:.40} is not a number, so the column {name} is not used"
            warnings.warn(f"{table.path}, line {line}: {what}", JondoWarning, stacklevel=2)
        else:
            numbers[layer] = table.values[:, index].tolist()
    cells = table.syllables
    syllables = cells and [
        from_cell(cells[line]).replace(";'", ";") for line in table.lines.tolist()
    ]
    times = [(onset, onset + duration) for onset, duration in said.times.tolist()]
    return FormColumns(times, numbers, syllables or None) if numbers or syllables else None


def read_notes(table: Table, request: ReadRequest) -> Annotation:
    """From any table of notes. Ours has more to tell than the others."""
    baseline = request.baseline
    if not len(table) and (baseline or table.path.name.lower().endswith(".table.csv")):
        return Annotation(np.empty((0, 3)), np.empty((0, 3)), cells=np.empty((0, 3)))
    if not (_has_pitch_columns(table) if baseline else _is_ours(table)):
        notes, rows = notes_of(table)
        return Annotation(notes, lines=rows.lines)
    said = _read_cells(table)
    details = _details_of(said.table)
    if baseline:
        found = from_cells(said, labels_since(said, baseline), baseline.tuning_hz)
        return replace(found, details=details, columns=_form_of(said))
    settled = settle_table(said, details["edited"] == 1, request.tuning_hz)
    details["edited"][settled.edited] = 1
    found = from_cells(said, settled.labels, settled.tuning_hz)
    return replace(found, details=details, unconfirmed=settled.unconfirmed, columns=_form_of(said))
