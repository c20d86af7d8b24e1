"""Writes that leave either the old file or the whole new one."""

import os
import platform
import re
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from jondo._base.errors import OutputError
from jondo._base.system import cause_of, check_name, has_ended, rename

_PART = re.compile(r"\.jondo-([0-9a-f]{8})-(\d{1,9})(-[0-9a-f]{12})+\.part")
_ABANDONED_S = 24 * 3600


def _machine() -> str:
    return f"{zlib.crc32(os.fsencode(platform.node())):08x}"


def part_beside(path: Path) -> Path:
    """A new name for a file on its way to `path`. It tells which process answers for it."""
    return path.with_name(f".jondo-{_machine()}-{os.getpid()}-{os.urandom(6).hex()}.part")


def part_under(parent: Path) -> Path:
    """A new name for a worker's file, for which the process that named `parent` answers."""
    return parent.with_stem(f"{parent.stem}-{os.urandom(6).hex()}")


def parts_under(parent: Path) -> list[Path]:
    with suppress(OSError):
        return list(parent.parent.glob(f"{parent.stem}-*.part"))
    return []


def discard(part: Path) -> None:
    with suppress(OSError):
        part.unlink()


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Report the system's errors as a failure to write `path`."""
    try:
        yield
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {cause_of(error)}") from error


def place(file: Path, path: Path) -> None:
    """Give a finished file its name."""
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        rename(file, path)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path that takes the place of `path` once the block has succeeded."""
    part = part_beside(path)
    try:
        with writing(path):
            check_name(path)
            path.parent.mkdir(parents=True, exist_ok=True)
            yield part
            with part.open("r+b") as file:
                os.fsync(file.fileno())  # or a power cut could leave the name on an empty file
            rename(part, path)
    finally:
        discard(part)


def sweep(folder: Path) -> None:
    """Remove the parts that killed processes have left, and none that is still being written."""
    with suppress(OSError):
        for part in folder.glob(".jondo-*.part"):
            with suppress(OSError):
                if (owner := _PART.fullmatch(part.name)) and (
                    (owner[1] == _machine() and has_ended(int(owner[2])))
                    or time.time() - part.stat().st_mtime > _ABANDONED_S
                ):
                    part.unlink()
