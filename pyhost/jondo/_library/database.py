"""An SQLite file that can be used whatever the state of its locks.

On many SMB shares the system's locks refuse even a lone process: there, a lock is a folder beside
the file. And while someone else keeps the file locked, we work on a copy, and catch up later.
"""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from jondo._base.atomic import discard, part_beside
from jondo._base.errors import OutputError

_PATIENCE_S = 10  # for another run's lock, which is seldom held for a second
_ABANDONED_S = 600  # the age at which a lock folder is that of a killed run


class RecordError(OutputError):
    """The record cannot be used, and what was not committed is gone."""


def _has_working_locks(path: Path) -> bool:
    """Tried on a file that no one else knows, so a refusal is the file system's."""
    probe = part_beside(path)
    try:
        with closing(sqlite3.connect(probe, timeout=0, isolation_level=None)) as connection:
            connection.execute("PRAGMA journal_mode = OFF")
            connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        return "lock" not in str(error) and "I/O" not in str(error)
    finally:
        discard(probe)
    return True


class Database:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._connection: sqlite3.Connection | None = None
        self._locks_work: bool | None = None
        self._is_copy = False
        self.unsaved: list[tuple[str, tuple[object, ...]]] = []  # changes to the copy

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection, self._is_copy = None, False

    def _open(self, query: str, patience_s: float) -> sqlite3.Connection:
        # SQLite takes no host in a URI, so a Windows share's goes into the path.
        path = self._path.absolute().as_uri().removeprefix("file://")
        uri = f"file://{path if path.startswith('/') else f'//{path}'}?{query}"
        return sqlite3.connect(uri, timeout=patience_s, isolation_level=None, uri=True)

    def _connect(self, patience_s: float) -> sqlite3.Connection:
        if self._locks_work is None:
            self._locks_work = os.name != "posix" or _has_working_locks(self._path)
        if self._locks_work:
            return sqlite3.connect(self._path, timeout=patience_s, isolation_level=None)
        with suppress(OSError):
            lock = self._path.with_name(f"{self._path.name}.lock")
            if time.time() - lock.stat().st_mtime > _ABANDONED_S:
                lock.rmdir()
        return self._open("vfs=unix-dotfile", patience_s)

    def _copy(self) -> sqlite3.Connection:
        self.close()
        copy = sqlite3.connect(":memory:", isolation_level=None)
        with suppress(sqlite3.Error), closing(self._open("immutable=1", 0)) as file:
            file.backup(copy)
        self._is_copy = True
        return copy

    def _catch_up(self) -> None:
        """Go back from the copy to the file, if that is free now."""
        with suppress(sqlite3.Error), closing(self._connect(0)) as file:
            for statement, values in [("BEGIN EXCLUSIVE", ()), *self.unsaved, ("COMMIT", ())]:
                file.execute(statement, values)
            self.unsaved.clear()
            self.close()

    def _execute(self, statement: str, values: tuple[object, ...]) -> list[Any]:
        self._connection = self._connection or self._connect(_PATIENCE_S)
        try:
            return self._connection.execute(statement, values).fetchall()
        except sqlite3.OperationalError as error:
            if "locked" not in str(error) or self._connection.in_transaction:
                raise
        self._connection = self._copy()
        return self._connection.execute(statement, values).fetchall()

    def execute(self, statement: str, *values: object) -> list[Any]:
        try:
            return self._execute(statement, values)
        except sqlite3.OperationalError as error:
            raise RecordError(f"{self._path}: cannot be used: {error}") from error
        except sqlite3.DatabaseError as error:
            raise RecordError(f"{self._path}: is damaged: delete it, and run again") from error

    def change(self, statement: str, *values: object) -> None:
        self.execute(statement, *values)
        if self._is_copy:
            self.unsaved.append((statement, values))

    def commit(self) -> None:
        self.execute("COMMIT")
        self.execute("BEGIN")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other runs out, also across a `commit`. The system frees a killed run's lock."""
        if self._is_copy:
            self._catch_up()
        self.execute("BEGIN EXCLUSIVE")
        try:
            self.execute("PRAGMA locking_mode = EXCLUSIVE")
            yield
            self.execute("COMMIT")
        finally:
            if self._connection and self._is_copy:
                self._connection.rollback()
            else:
                self.close()  # rolls back what is not committed, and frees the lock
