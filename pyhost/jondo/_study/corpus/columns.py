"""Tables as dictionaries of columns, which is what `pandas.DataFrame` takes."""

from collections.abc import Iterable, Mapping
from typing import Any

from jondo._study.corpus.verses import RECORDING, VERSE, Verse

Table = dict[str, list[Any]]


def heading(column: str, taken: Iterable[str]) -> str:
    """What a column of the metadata is called beside columns of ours."""
    return f"metadata_{column}" if column in taken else column


def described(verse: Verse, row: Mapping[str, Any]) -> dict[str, Any]:
    """The recording and the verse, then the row, then the metadata."""
    head = {RECORDING: verse.name, VERSE: verse.number}
    rest = {heading(key, row): it for key, it in verse.values.items() if key not in head}
    return head | dict(row) | rest


def as_columns(rows: Iterable[Mapping[str, Any]]) -> Table:
    """The rows all have the same keys."""
    table: Table = {}
    for row in rows:
        for key, value in row.items():
            table.setdefault(key, []).append(value)
    return table
