"""Every field of the notes, under a header: for spreadsheets, pandas and R."""

import csv
from pathlib import Path

import numpy as np

from jondo._base.units import Floats, to_hz, to_midi
from jondo._document.result import Result
from jondo._formats.delimited.names import not_a_name
from jondo._formats.delimited.table import HIGHEST_HZ, LOWEST_HZ, Table

DECIMALS = {"onset": 6, "duration": 6, "hz": 4, "confidence": 4}  # and 2 for the other measures
# What a table says of a note besides its times and pitch, and the values that make sense.
DETAILS = {
    "confidence": (0, 1),
    "loudness_db": (-1000, 1000),
    "vibrato_rate_hz": (0, 100),
    "vibrato_extent_cents": (0, 12_800),
    "edited": (0, 1),
}


def write(result: Result, path: Path) -> None:
    columns = result.table()
    for name, values in columns.items():
        decimals = DECIMALS.get(name, 2)
        columns[name] = [f"{it:.{decimals}f}" if isinstance(it, float) else it for it in values]
    with path.open("w", encoding="ascii", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerow(columns)
        rows.writerows(zip(*columns.values(), strict=True))


def _column(table: Table, name: str) -> Floats:
    """All NaN if the table lacks it."""
    for index, heading in enumerate(table.headings):
        if heading.name == name:
            return table.values[:, index]
    return np.full(len(table), np.nan)


def is_ours(table: Table) -> bool:
    return {"midi", "name", "hz", "cents"} <= {heading.name for heading in table.headings}


def sung_hz(table: Table) -> Floats:
    """NaN in a row that a person has added."""
    hz = _column(table, "hz")
    return np.where((hz >= LOWEST_HZ) & (hz <= HIGHEST_HZ), hz, np.nan)


def _written_labels(table: Table) -> tuple[Floats, float | None]:
    """Each note's label when the table was written, from its pitch and cents; and the tuning."""
    on_tuning = to_midi(sung_hz(table)) - np.clip(_column(table, "cents"), -12_800, 12_800) / 100
    offsets = np.concatenate([on_tuning - _column(table, name) for name in ("midi", "name")])
    offsets = offsets[np.abs(offsets) < 3]  # the option `tuning` reaches no further
    if not len(offsets):
        return np.full(len(table), np.nan), None
    offset = np.quantile(offsets, 0.5, method="lower")
    return np.rint(on_tuning - offset), round(float(to_hz(69 + offset)), 2)


def tuning_of(table: Table) -> float | None:
    return _written_labels(table)[1]


def settle_labels(table: Table) -> None:
    """A person changes a note's name or its number, and seldom both. The changed one holds."""
    for column, heading in enumerate(table.headings):
        if heading.name == "name" and column in table.text:
            raise not_a_name(table, *table.text[column])
    midi, named = _column(table, "midi"), _column(table, "name")
    written = _written_labels(table)[0]
    renamed = np.isnan(midi) | ((midi == written) & ~np.isnan(named))
    unclear = ~renamed & ~np.isnan(named) & (named != midi) & (named != written)
    table.refuse(unclear, midi, "the name is not that of MIDI {}: mend one, or leave it empty")
    midi[renamed] = named[renamed]
    is_new = np.isnan(sung_hz(table))
    _column(table, "edited")[is_new | (np.abs(midi - written) > 0)] = 1


def details_of(table: Table) -> dict[str, Floats]:
    """NaN where a cell is empty or makes no sense."""
    details = {}
    for name, (low, high) in DETAILS.items():
        values = _column(table, name)
        details[name] = np.where((values >= low) & (values <= high), values, np.nan)
    return details
