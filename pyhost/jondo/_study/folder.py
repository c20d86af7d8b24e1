"""The melodies in a folder: one for each name."""

import os
from collections.abc import Iterable, Set
from contextlib import suppress
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from jondo._audio import Warn
from jondo._base.errors import FormatError
from jondo._formats.content import bare_name
from jondo._library.current import is_save_of
from jondo._library.pending import original_of
from jondo._library.walk import files_in, is_recording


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


def is_transcribed(root: Path, entry: Entry, names: Set[str], sources: Set[str]) -> bool:
    """A transcription stands for its recording: by name, or wherever in the folder that lies.

    `names` are those of the transcriptions, and `sources` the real paths of their recordings.
    """
    is_named = not names.isdisjoint((entry.file, stem_of(entry.file)))
    return is_named or os.path.realpath(root / entry.file) in sources


def recording_beside(notes: Path) -> Path | None:
    """The recording that has a note file's name, as `entries_in` would pair them."""
    folder, name = notes.parent, bare_name(notes)
    with suppress(OSError):
        namesakes = sorted(path for path in folder.iterdir() if path.stem == name)
        return next((path for path in namesakes if _is_sound(folder, path.name)), None)
    return None


def _is_sound(folder: Path, file: str) -> bool:
    return not file.lower().endswith(ENDINGS + _NEVER_SOUND) and is_recording(folder / file)


def _join_saves(root: Path, written: dict[str, list[tuple[int, str]]]) -> None:
    """What the editor saved as "a (2).json" goes with the files of "a"."""
    for name in list(written):
        (_, file), *others = written[name]
        original = original_of(file) or ""
        if others or original not in written:
            continue
        if is_save_of(root / file, root / min(written[original])[1]):
            written[original].append((len(ENDINGS), file))
            del written[name]


def entries_of(root: Path, files: Iterable[str]) -> list[Entry]:
    """Transcriptions, and then recordings. Any other file is passed over."""
    written: dict[str, list[tuple[int, str]]] = {}
    recordings: dict[str, list[str]] = {}
    for file in files:
        lower = file.lower()
        if lower.endswith(ENDINGS):
            rank = next(rank for rank, ending in enumerate(ENDINGS) if lower.endswith(ending))
            written.setdefault(file[: -len(ENDINGS[rank])], []).append((rank, file))
        elif _is_sound(root, file):
            recordings.setdefault(stem_of(file), []).append(file)
    _join_saves(root, written)
    entries = []
    for name, ranked in written.items():
        (rank, file), *others = sorted(ranked)
        kind, recording = Kind.NOTES if rank else Kind.RESULT, recordings.get(name, [None])[0]
        entries.append(Entry(file, name, kind, recording, tuple(other for _, other in others)))
    return entries + [
        Entry(file, name if len(sounds) == 1 else file, Kind.RECORDING)
        for name, sounds in recordings.items()
        for file in sounds
    ]


def check_is_folder(path: str | os.PathLike[str]) -> None:
    if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
        raise FormatError(f"{os.fsdecode(path)}: is not a folder")


def entries_in(root: Path, warn: Warn) -> list[Entry]:
    """With its subfolders."""
    if not (entries := entries_of(root, files_in(root, warn))):
        endings = ", ".join(ENDINGS)
        raise FormatError(f"{root}: holds no results or note files ({endings}), nor recordings")
    return entries
