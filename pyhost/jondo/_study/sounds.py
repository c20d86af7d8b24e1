"""Which recording to play for a result that does not know, or has lost, its own."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from jondo._base.digest import recording_digest
from jondo._base.errors import JondoError
from jondo._document.result import Result
from jondo._formats import load
from jondo._formats.content import bare_name
from jondo._formats.json_file.recording import file_size
from jondo._library.current import current_of
from jondo._study.folder import Entry, Kind, recording_beside


def _has_sound(result: Result) -> bool:
    return bool(result.source and os.path.exists(result.source))  # noqa: PTH110


def _with_namesake(result: Result, recording: Path) -> Result:
    """A namesake is played only if it is the recording that the result knows, if it knows one."""
    source = recording.absolute()
    known = result._recording and replace(result._recording, path=source)
    return replace(result, source=source, _recording=known)


def with_sound(result: Result, file: Path | None) -> Result:
    """With the recording of the file's document, of its name, or of a result beside it."""
    if file is None or _has_sound(result):
        return result
    with suppress(JondoError):
        current = current_of(file, lambda _: None)
        owner = current and current.result
        if not (owner and _has_sound(owner)):
            if namesake := recording_beside(file):
                return _with_namesake(result, namesake)
            owner = load(file.with_name(f"{bare_name(file)}.json"))
        if _has_sound(owner):
            source, known = owner.source, owner._recording
            return replace(result, source=source, _recording=known, options=owner.options)
    return result


def with_entry_sound(result: Result, folder: Path, entry: Entry) -> Result:
    """The same in a folder, whose walk has already paired the names."""
    if entry.recording and not _has_sound(result):
        return _with_namesake(result, folder / entry.recording)
    return result


class FolderSounds:
    """The recordings in a folder, among which one that has been moved is known by its content."""

    def __init__(self, root: Path, entries: Sequence[Entry]) -> None:
        self._paths = [root / it.file for it in entries if it.kind is Kind.RECORDING]

    @cached_property
    def _by_size(self) -> dict[int | None, list[Path]]:
        sizes: dict[int | None, list[Path]] = {}
        for path in self._paths:
            sizes.setdefault(file_size(path), []).append(path)
        return sizes

    def relocated(self, result: Result) -> Result:
        known = result._recording
        if _has_sound(result) or not known or not known.sha256:
            return result
        alike = self._by_size.get(known.size, [])
        found = next((it for it in alike if recording_digest(it) == known.sha256), None)
        return _with_namesake(result, found) if found else result
