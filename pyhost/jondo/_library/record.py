"""What jondo has written into a folder: an SQLite file there, which later releases must read.

A row goes in before its file takes its name, and stays unless the file is renamed. So wherever a
run is killed, each file's digest is in the record, and a file whose digest is not there has been
changed by a person. Once that change has been read, it gets a row too.
"""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jondo._base.atomic import writing
from jondo._base.system import key_of
from jondo._library.database import Database, RecordError
from jondo._library.identity import Identity
from jondo._library.summary import Summary

NAME = ".jondo.sqlite"
VERSION = 1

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

# Added in 0.3.0. It spares a resumed run from reading each recording to know it.
_KEYS = "CREATE TABLE IF NOT EXISTS document_keys (stamp TEXT PRIMARY KEY, key TEXT)"


@dataclass(frozen=True)
class Written:
    """One content that a file has had."""

    digest: str
    recipe: str  # a digest of all that decides the file's content
    # Beside the result's summary, it has the "document" and the "snapshot", and the marks below.
    summary: Summary
    content: str = field(default="", compare=False)  # the recording's fingerprint, as it was then
    order: int = field(default=0, compare=False)  # greater for a later row

    @property
    def excerpt(self) -> tuple[float, float]:
        """The start and end of what the file holds."""
        start, end = self.summary.get("excerpt", (0, self.summary["duration"]))
        return start, end

    @property
    def snapshot(self) -> str:
        """The identifier, in the store, of what the file held. Empty before 0.3.0."""
        return str(self.summary.get("snapshot", ""))

    @property
    def is_placed(self) -> bool:
        """False until the file has taken its name, and for good if the run was killed before."""
        return bool(self.summary.get("placed", True))

    @property
    def is_persons(self) -> bool:
        """Whether a person saved this content, and jondo only read it."""
        return bool(self.summary.get("saved_by_person"))

    @property
    def holds_work(self) -> bool:
        return bool(self.summary.get("corrected") or self.summary.get("origin") or self.is_persons)


class Record:
    """The file is made at the first write, so that a run that writes nothing leaves nothing."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder / NAME
        self._database = Database(self._path)
        self._has_tables = False

    def close(self) -> None:
        self._database.close()

    @property
    def is_behind(self) -> bool:
        """Whether someone else's lock has kept out some of what this run has to record."""
        return bool(self._database.unsaved)

    def _is_ready(self) -> bool:
        if not self._has_tables and os.path.lexists(self._path):
            [(version,)] = self._database.execute("PRAGMA user_version")
            if version > VERSION:
                raise RecordError(f"{self._path}: is from a newer jondo: upgrade to use the folder")
            self._has_tables = version > 0
        return self._has_tables

    def _select(self, query: str, *values: object) -> list[Any]:
        return self._database.execute(query, *values) if self._is_ready() else []

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other runs out, also across a `commit`."""
        with writing(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
        with self._database.locked():
            if not self._is_ready():
                for statement in _TABLES:
                    self._database.change(statement)
                self.commit()
            yield

    def commit(self) -> None:
        self._database.commit()

    def _histories(self, column: str, value: bytes) -> dict[str, list[Written]]:
        histories: dict[str, list[Written]] = {}
        for file, digest, recipe, text, content, order in self._select(
            "SELECT file, digest, recipe, summary, content, rowid FROM outputs "
            f"WHERE {column} = ? ORDER BY rowid DESC",
            value,
        ):
            written = Written(digest, recipe, json.loads(text), content, order)
            histories.setdefault(os.fsdecode(file), []).append(written)
        return histories

    def written(self, file: str) -> list[Written]:
        """Every content that jondo has given this file, the latest first."""
        return self._histories("file", os.fsencode(file)).get(file, [])

    def written_under(self, name: str) -> dict[str, list[Written]]:
        """The same for each file of a recording's results."""
        return self._histories("name_key", key_of(name))

    def add(self, file: str, written: Written, name: str, owner: Identity) -> None:
        self._database.change(
            "INSERT OR REPLACE INTO outputs VALUES (?, ?, ?, ?, ?, ?, ?)",
            *(os.fsencode(file), written.digest, written.recipe, key_of(name)),
            *(os.fsencode(owner.path), written.content or owner.content),
            json.dumps(written.summary),
        )

    def mark_placed(self, file: str, digest: str) -> None:
        """The file has taken its name, with that content."""
        for row in (it for it in self.written(file) if it.digest == digest and not it.is_placed):
            self._database.change(
                "UPDATE outputs SET summary = ? WHERE file = ? AND digest = ? AND recipe = ?",
                *(
                    json.dumps(row.summary | {"placed": True}),
                    os.fsencode(file),
                    digest,
                    row.recipe,
                ),
            )

    def move_owner(self, name: str, old: Path, new: Path) -> None:
        self._database.change(
            "UPDATE outputs SET source = ? WHERE name_key = ? AND source = ?",
            *(os.fsencode(new), key_of(name), os.fsencode(old)),
        )

    def document_key(self, stamp: str) -> str | None:
        """For a recording that was met before under that stamp."""
        if not self._select("SELECT 1 FROM sqlite_master WHERE name = 'document_keys'"):
            return None
        rows = self._select("SELECT key FROM document_keys WHERE stamp = ?", stamp)
        return rows[0][0] if rows else None

    def set_document_key(self, stamp: str, key: str) -> None:
        self._database.change(_KEYS)
        self._database.change("INSERT OR REPLACE INTO document_keys VALUES (?, ?)", stamp, key)

    def forget(self, file: str) -> None:
        self._database.change("DELETE FROM outputs WHERE file = ?", os.fsencode(file))

    def files(self) -> list[tuple[str, Identity]]:
        """Each file that was ever written, with the recording that it was last made from."""
        rows = self._select("SELECT file, source, content, max(rowid) FROM outputs GROUP BY file")
        return [
            (os.fsdecode(file), Identity(Path(os.fsdecode(source)), content))
            for file, source, content, _ in rows
        ]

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
        self._database.change(
            "INSERT OR REPLACE INTO recordings VALUES (?, ?, ?)",
            *(key_of(name), os.fsencode(source), json.dumps(entry | {"name": name})),
        )

    def entries(self) -> list[tuple[Path, Summary]]:
        rows = self._select("SELECT source, entry FROM recordings")
        return [(Path(os.fsdecode(source)), json.loads(entry)) for source, entry in rows]
