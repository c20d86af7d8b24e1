"""The melodies in a folder: one for each name."""

import os
from collections.abc import Iterator
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from jondo._audio import Warn
from jondo._base.errors import FormatError
from jondo._library.walk import is_recording


class Kind(IntEnum):
    RESULT = 0
    NOTES = 1
    RECORDING = 2


# Of files with one name and the same notes, the first here is searched: it has them most fully.
ENDINGS = (".json", ".table.csv", ".notes.csv", ".svl", ".mid", ".midi")
_NEVER_SOUND = (".csv", ".html", ".png", ".pdf", ".musicxml", ".jams", ".txt")  # spares a read


class Entry(NamedTuple):
    file: str  # from the folder, with "/"
    name: str  # the same without its suffix
    kind: Kind
    recording: str | None = None  # a file of the same name, for notes that do not name their own
    others: tuple[str, ...] = ()  # further transcriptions of that name


def stem_of(recording: str) -> str:
    return recording.removesuffix(Path(recording).suffix)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a link to itself, or into a locked folder
        return False


def files_in(root: Path, warn: Warn) -> Iterator[str]:
    """Their paths from `root`, with "/". Links are followed, and what is hidden is left out."""
    waiting, seen = [""], set()
    while waiting:
        inner = waiting.pop()
        real = os.path.realpath(root / inner)
        if real in seen:
            continue
        seen.add(real)
        try:
            with os.scandir(real) as listing:
                found = sorted((it.name, _is_folder(it), it.is_symlink()) for it in listing)
        except OSError as error:
            problem = f"{root / inner}: cannot be read: {error.strerror or error}"
            if not inner:
                raise FormatError(problem) from error
            warn(problem)
            continue
        for name, is_folder, is_link in found:
            if name.startswith("."):
                continue
            if is_folder:
                # Links come last, so that a folder with two names goes by its own.
                waiting.insert(0 if is_link else len(waiting), f"{inner}{name}/")
            else:
                yield inner + name


def entries_in(root: Path, warn: Warn) -> list[Entry]:
    """Transcriptions, and then recordings."""
    written: dict[str, list[tuple[int, str]]] = {}
    recordings: dict[str, list[str]] = {}
    for file in files_in(root, warn):
        lower = file.lower()
        if lower.endswith(ENDINGS):
            rank = next(rank for rank, ending in enumerate(ENDINGS) if lower.endswith(ending))
            written.setdefault(file[: -len(ENDINGS[rank])], []).append((rank, file))
        elif not lower.endswith(_NEVER_SOUND) and is_recording(root / file):
            recordings.setdefault(stem_of(file), []).append(file)
    entries = []
    for name, ranked in written.items():
        (rank, file), *others = sorted(ranked)
        kind, recording = Kind.NOTES if rank else Kind.RESULT, recordings.get(name, [None])[0]
        entries.append(Entry(file, name, kind, recording, tuple(other for _, other in others)))
    return entries + [
        Entry(file, name if len(files) == 1 else file, Kind.RECORDING)
        for name, files in recordings.items()
        for file in files
    ]
