"""What jondo has written into a folder: an SQLite file there, which later releases must read.

A row goes in before its file takes its name, and is never removed. So wherever a run is killed,
each file's digest is in the record, and a file whose digest is not there is someone else's work.
"""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jondo._archive.identity import Identity
from jondo._archive.names import key_of
from jondo._atomic import writing
from jondo._errors import OutputError

NAME = ".jondo.sqlite"
VERSION = 1
_PATIENCE_S = 120  # for another run's lock

# Paths are bytes, as not every file name is Unicode. `file` is relative to the folder.
_TABLES = (
    """CREATE TABLE IF NOT EXISTS outputs (
        file BLOB, digest TEXT, recipe TEXT, name_key BLOB, source BLOB, content TEXT, summary TEXT,
        UNIQUE (file, digest, recipe))""",
    "CREATE INDEX IF NOT EXISTS outputs_by_name ON outputs (name_key)",
    """CREATE TABLE IF NOT EXISTS recordings (
        name_key BLOB PRIMARY KEY, source BLOB UNIQUE, entry TEXT)""",
    f"PRAGMA user_version = {VERSION}",
)

Summary = dict[str, Any]  # of a result, for the index


@dataclass(frozen=True)
class Written:
    digest: str
    recipe: str  # a digest of all that decides the file's content
    summary: Summary


class Record:
    """The file is made at the first write, so that a run that writes nothing leaves nothing."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder / NAME
        self._connection: sqlite3.Connection | None = None
        self._has_tables = False

    def close(self) -> None:
        if self._connection:
            self._connection.close()

    def _execute(self, statement: str, *values: object) -> list[Any]:
        try:
            if self._connection is None:
                self._connection = sqlite3.connect(self._path, _PATIENCE_S, isolation_level=None)
            return self._connection.execute(statement, values).fetchall()
        except sqlite3.OperationalError as error:
            raise OutputError(f"{self._path}: cannot be used: {error}") from error
        except sqlite3.DatabaseError as error:
            raise OutputError(f"{self._path}: is damaged: delete it, and run again") from error

    def _is_ready(self) -> bool:
        if not self._has_tables and os.path.lexists(self._path):
            [(version,)] = self._execute("PRAGMA user_version")
            if version > VERSION:
                raise OutputError(f"{self._path}: is from a newer jondo: upgrade to use the folder")
            self._has_tables = version > 0
        return self._has_tables

    def _select(self, query: str, *values: object) -> list[Any]:
        return self._execute(query, *values) if self._is_ready() else []

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other runs out, also across a `commit`. The system frees a killed run's lock."""
        with writing(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
        self._execute("BEGIN EXCLUSIVE")
        try:
            self._execute("PRAGMA locking_mode = EXCLUSIVE")
            if not self._is_ready():
                for statement in _TABLES:
                    self._execute(statement)
                self.commit()
            yield
            self._execute("COMMIT")
        finally:
            self.close()  # rolls back what is not committed, and frees the lock
            self._connection = None

    def commit(self) -> None:
        self._execute("COMMIT")
        self._execute("BEGIN")

    def written(self, file: str) -> list[Written]:
        """Every content that jondo has given this file, the latest first."""
        rows = self._select(
            "SELECT digest, recipe, summary FROM outputs WHERE file = ? ORDER BY rowid DESC",
            os.fsencode(file),
        )
        return [Written(digest, recipe, json.loads(summary)) for digest, recipe, summary in rows]

    def add(self, file: str, written: Written, name: str, owner: Identity) -> None:
        self._execute(
            "INSERT OR REPLACE INTO outputs VALUES (?, ?, ?, ?, ?, ?, ?)",
            *(os.fsencode(file), written.digest, written.recipe, key_of(name)),
            *(os.fsencode(owner.path), owner.content, json.dumps(written.summary)),
        )

    def owners(self, name: str) -> list[Identity]:
        """The recordings whose results lie under this name now."""
        rows = self._select(
            "SELECT file, source, content, max(rowid) FROM outputs "
            "WHERE name_key = ? GROUP BY file",
            key_of(name),
        )
        return [
            Identity(Path(os.fsdecode(source)), content)
            for file, source, content, _ in rows
            if os.path.lexists(self.folder / os.fsdecode(file))
        ]

    def enter(self, name: str, source: Path, entry: Summary) -> None:
        """Set a recording's row of the index."""
        self._execute(
            "INSERT OR REPLACE INTO recordings VALUES (?, ?, ?)",
            *(key_of(name), os.fsencode(source), json.dumps(entry | {"name": name})),
        )

    def entries(self) -> list[tuple[Path, Summary]]:
        rows = self._select("SELECT source, entry FROM recordings")
        return [(Path(os.fsdecode(source)), json.loads(entry)) for source, entry in rows]
