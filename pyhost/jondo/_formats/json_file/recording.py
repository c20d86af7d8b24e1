"""The key "recording": a digest that says which recording it is, and hints of where it lies."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from jondo._base.digest import recording_digest
from jondo._document.result import Recording, Result
from jondo._formats.json_file.values import optional, typed

KEYS = ("path", "relative_path", "bytes", "sha256")


def file_size(path: Path) -> int | None:
    try:
        return path.stat().st_size
    except (OSError, ValueError):
        return None


def _modified_ns(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except (OSError, ValueError):
        return None


def recording_at(path: Path) -> Recording:
    """Known by its time, until its digest is needed."""
    return Recording(path, file_size(path), None, _modified_ns(path))


def with_recording(result: Result, path: Path) -> Result:
    """As a transcription of the file that lies at `path` now."""
    recording = Recording(path, file_size(path), recording_digest(path))
    return replace(result, source=path, _recording=recording)


def is_replaced(result: Result) -> bool:
    """Whether another file has taken the place of the recording."""
    if (known := result._known_source) is None or (size := file_size(known.path)) is None:
        return False
    if known.size not in (None, size) or known.modified_ns not in (None, _modified_ns(known.path)):
        return True
    return known.sha256 is not None and recording_digest(known.path) not in (None, known.sha256)


def describe_recording(result: Result, folder: Path) -> dict[str, object] | None:
    """For a file in `folder`."""
    if (source := result.source) is None:
        return None
    relative = None
    with suppress(ValueError):  # Windows has no path from one drive to another
        relative = Path(
            os.path.relpath(source.parent.resolve(), folder.resolve()), source.name
        ).as_posix()
    known = result._known_source or Recording(source, file_size(source), None)
    hints = {"path": str(source.absolute()), "relative_path": relative, "bytes": known.size}
    is_unchanged = known.modified_ns is not None and not is_replaced(result)
    sha256 = known.sha256 or (recording_digest(source) if is_unchanged else None)
    digest = {"sha256": sha256} if sha256 else {}
    return dict(result._other_keys.get("recording", {})) | hints | digest


@lru_cache(16)
def _files_by_size(folder: Path, _modified_ns: int | None) -> dict[int | None, list[Path]]:
    """Cached, or an archive whose recordings are away would be listed once for each result."""
    sizes = defaultdict(list)
    with suppress(OSError, ValueError):
        for path in sorted(folder.iterdir()):
            sizes[file_size(path)].append(path)
    return sizes


def _neighbours(places: list[Path], size: int) -> Iterator[Path]:
    """The files of that size in the same folders, one of which a renamed recording would be."""
    for folder in dict.fromkeys(place.parent.absolute() for place in places):
        yield from _files_by_size(folder, _modified_ns(folder)).get(size, [])


def _find(places: list[Path], size: int | None, digest: str | None) -> Path | None:
    likely = [place for place in places if size is not None and file_size(place) == size]
    # A lone match is not hashed until it is played, so that loading does not read the sound.
    if size is None or digest is None or len(set(likely)) == 1:
        return next(iter(likely), None)
    for candidates in (likely, _neighbours(places, size)):
        if found := next((it for it in candidates if recording_digest(it) == digest), None):
            return found
    return None


def read_recording(recording: object, folder: Path | None) -> dict[str, Any]:
    """Fields of a result. Where the recording is not found, its source is where it was.

    With no `folder` it is not looked for.
    """
    if recording is None:
        return {"source": None}
    known = typed(recording, dict, "recording")
    original = Path(typed(known.get("path"), str, "the recording's path"))
    relative = optional(known, "relative_path", str, "its relative path") or original.name
    digest, size = known.get("sha256"), known.get("bytes")
    if digest is not None and not re.fullmatch("[0-9a-f]{64}", typed(digest, str, "its sha256")):
        raise ValueError("the recording's sha256 must be 64 hexadecimal digits")
    size = size if isinstance(size, int) else None
    found = None
    if folder:
        moved = Path(os.path.normpath(folder.resolve() / relative))
        found = _find([original, moved, folder.resolve() / moved.name], size, digest)
    return {"source": found or original, "_recording": Recording(found or original, size, digest)}
