"""The table of an archive's recordings, for a spreadsheet."""

import csv
import hashlib
import io
import os
from contextlib import suppress

from jondo._base.atomic import replacing, writing
from jondo._base.digest import digest_of
from jondo._base.errors import JondoError
from jondo._document.excerpt import cut
from jondo._formats.common import as_utf8_cell
from jondo._library.identity import Identity
from jondo._library.outputs import outputs_of
from jondo._library.record import Record, Written
from jondo._library.store import Store
from jondo._library.summary import Summary, form_counts

NAME = "index.csv"
VERSION = 1  # Columns may be added at the end; this goes up if one changes its meaning.
COLUMNS = (
    *("file", "duration", "notes", "tuning", "range", "share_sung", "error"),
    *("warning", "name", "index_version"),
    *("tonic", "mode", "model", "corrected"),
    *("verses", "lines", "words"),
)


def _table(entries: list[Summary]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(COLUMNS)
    # All in quotes, so that where a spreadsheet splits at ";" a name cannot start a second cell.
    rows = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    for entry in sorted(entries, key=lambda entry: (entry["file"], entry["name"])):
        cells = [(entry | {"index_version": VERSION}).get(column, "") for column in COLUMNS]
        rows.writerow(as_utf8_cell(cell) if isinstance(cell, str) else cell for cell in cells)
    return text.getvalue().encode()


def _count_forms(record: Record) -> None:
    """In the rows of an earlier release, whose recordings no run has met since."""
    store = Store(record.folder)
    for source, entry in record.entries():
        if "notes" not in entry or "verses" in entry:
            continue
        with suppress(JondoError, OSError):
            keys = (it.document for it in outputs_of(record, entry["name"]).values() if it.exists)
            if (key := next(filter(None, keys), None)) and (stored := store.document(key)):
                part = cut(stored[0], *entry.get("excerpt", (None, None)))
                record.enter(entry["name"], source, entry | form_counts(part))


def write_index(record: Record, force: bool) -> bool:
    """List all that runs into this folder have met. False if someone else's file is in the way."""
    path = record.folder / NAME
    with record.locked(), writing(path):
        _count_forms(record)
        table = _table(
            [
                entry
                for source, entry in record.entries()
                if record.owners(entry["name"]) or (entry.get("error") and os.path.lexists(source))
            ]
        )
        old, new = digest_of(path), hashlib.sha256(table).hexdigest()
        if not force and old not in {None, new, *(row.digest for row in record.written(NAME))}:
            return False
        record.add(NAME, Written(new, "", {}), "", Identity(path))
        record.commit()
        if old != new:
            with replacing(path) as part:
                part.write_bytes(table)
    return True
