"""The search index on disk. It is only a cache: whatever is wrong with it, it is made anew."""

import hashlib
import json
import os
import sqlite3
import zlib
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from jondo._document.form import FORM_LAYERS, Layers
from jondo._document.spans import Span
from jondo._study.melody import Melody
from jondo._study.phrase import Outlines, outline_of

# The number goes up with any change to the columns of a table, or to `outline_of`.
NAME = ".jondo-search-1.sqlite"
_WAIT_S = 2  # for another search, which holds a lock for one batch or one scan
_BATCH = 256  # outlines
# Several tables, so that a query reads all of the first two and little of the others.
_TABLES = """
CREATE TABLE IF NOT EXISTS files (
    number INTEGER PRIMARY KEY AUTOINCREMENT, file BLOB UNIQUE, stamp TEXT, recording BLOB,
    chosen BLOB);
CREATE TABLE IF NOT EXISTS outlines (
    number INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE, outline BLOB, crc INTEGER);
CREATE TABLE IF NOT EXISTS melodies (
    number INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE, notes BLOB, crc INTEGER);
CREATE TABLE IF NOT EXISTS forms (
    number INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE, layers BLOB, crc INTEGER);
PRAGMA foreign_keys = ON;
"""


class Known(NamedTuple):
    number: int
    stamp: str  # changes when the file does
    recording: str  # the real path of a result's recording, or ""
    chosen: str  # the file whose notes these are, where that is another of the same name


class Fresh(NamedTuple):
    file: str
    stamp: str
    recording: str
    melody: Melody
    chosen: str = ""
    form: Layers = MappingProxyType({})


class DamagedError(sqlite3.DatabaseError):
    pass


def places_for(folder: Path) -> Iterator[Path]:
    """In the folder, so that colleagues share it; or else among the user's own caches."""
    yield folder / NAME
    with suppress(RuntimeError):  # there is no home
        caches = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        digest = hashlib.sha256(os.fsencode(os.path.realpath(folder))).hexdigest()[:24]
        yield Path(caches or Path.home() / ".cache", "jondo", digest + NAME)


def is_lock(error: sqlite3.Error) -> bool:
    return isinstance(error, sqlite3.OperationalError) and "locked" in str(error)


def is_damage(error: sqlite3.Error) -> bool:
    """As against a lock, a full disk or a want of rights."""
    return not isinstance(error, sqlite3.OperationalError) or "no such" in str(error)


def _checked(content: object, crc: int) -> bytes:
    if not isinstance(content, bytes) or zlib.crc32(content) != crc:
        raise DamagedError("a checksum is wrong")
    return content


def _packed(form: Layers) -> bytes:
    rows = {
        name: [(it.start, it.end, it.text) for it in form.get(name, ())] for name in FORM_LAYERS
    }
    return zlib.compress(json.dumps(rows).encode())


class Store:
    def __init__(self, path: Path | None) -> None:
        """None keeps it in memory."""
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
        self._database = sqlite3.connect(path or ":memory:", timeout=_WAIT_S)
        try:
            self._database.executescript(_TABLES)
        except sqlite3.Error:
            self.close()
            raise

    def close(self) -> None:
        self._database.close()

    def known(self) -> dict[str, Known]:
        rows = self._database.execute("SELECT file, number, stamp, recording, chosen FROM files")
        return {
            os.fsdecode(file): Known(number, stamp, os.fsdecode(recording), os.fsdecode(chosen))
            for file, number, stamp, recording, chosen in rows
        }

    def forget(self, files: Collection[str]) -> None:
        if files:  # or an index that is up to date could not be read-only
            with self._database:
                self._delete(files)

    def _delete(self, files: Collection[str]) -> None:
        names = [(os.fsencode(file),) for file in files]
        self._database.executemany("DELETE FROM files WHERE file = ?", names)

    def add(self, batch: Collection[Fresh]) -> dict[str, Known]:
        added = {}
        with self._database:
            self._delete([fresh.file for fresh in batch])
            for file, stamp, recording, melody, chosen, form in batch:
                number = self._database.execute(
                    "INSERT INTO files VALUES (NULL, ?, ?, ?, ?)",
                    (os.fsencode(file), stamp, os.fsencode(recording), os.fsencode(chosen)),
                ).lastrowid
                assert number is not None
                for table, content in (
                    ("outlines", outline_of(melody).tobytes()),
                    ("melodies", melody.rows.astype(np.float32).tobytes()),
                    ("forms", _packed(form)),
                ):
                    self._database.execute(
                        f"INSERT INTO {table} VALUES (?, ?, ?)",
                        (number, content, zlib.crc32(content)),
                    )
                added[file] = Known(number, stamp, recording, chosen)
        return added

    def outlines(self, wanted: Collection[int]) -> Iterator[Outlines]:
        rows = self._database.execute("SELECT number, outline, crc FROM outlines")
        while batch := rows.fetchmany(_BATCH):
            batch = [row for row in batch if row[0] in wanted]
            if batch:
                yield [row[0] for row in batch], [_checked(*row[1:]) for row in batch]

    def form(self, number: int) -> Layers:
        """The verses, lines, words and syllables."""
        query = "SELECT layers, crc FROM forms WHERE number = ?"
        row = self._database.execute(query, (number,)).fetchone() or (None, 0)
        rows = json.loads(zlib.decompress(_checked(*row)))
        return {name: [Span(*span) for span in spans] for name, spans in rows.items()}

    def melody(self, number: int) -> Melody:
        query = "SELECT notes, crc FROM melodies WHERE number = ?"
        row = self._database.execute(query, (number,)).fetchone() or (None, 0)
        return Melody(np.frombuffer(_checked(*row), np.float32).reshape(-1, 3).astype(np.float64))
