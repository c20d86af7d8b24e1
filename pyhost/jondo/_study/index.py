"""Keeping a folder's index in step with its files."""

import json
import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from jondo._audio import Warn, warn_caller
from jondo._base.errors import FormatError, JondoError
from jondo._base.system import changed_ns
from jondo._base.version import __version__
from jondo._document.form import Layers
from jondo._formats.annotation import Annotation, annotation_of, read_annotation
from jondo._formats.lyrics import lyrics_beside, read_lyrics
from jondo._formats.without_sound import from_notes
from jondo._library.versions import Version, latest, read_versions
from jondo._study.folder import Entry, Kind, entries_in, is_transcribed
from jondo._study.melody import Melody, check_length
from jondo._study.sounds import FolderSounds
from jondo._study.store import Fresh, Known, Store, is_damage, is_lock, places_for
from jondo._transcription.analyse import analyse
from jondo._transcription.arguments import Progress, check_analysis, cores
from jondo._transcription.models import find_model

_SAVE_EVERY_S = 2.0  # so that an interrupted run loses little
_COARSE_CLOCK_S = 2.0  # FAT's

T = TypeVar("T")


@cache
def _transcriber() -> str:
    return f"{__version__} {find_model().sha256}"


def stamp_of(path: str, kind: Kind) -> str:
    """Empty where the file must be read to know."""
    try:
        status = os.stat(path)  # noqa: PTH116 (a Path for each file would take longer than this)
    except OSError:
        return ""
    # Where times are whole seconds, a file that was just written may change again unseen.
    if not status.st_mtime_ns % 10**9 and abs(time.time() - status.st_mtime) < _COARSE_CLOCK_S:
        return ""
    stamp = f"{status.st_size} {status.st_mtime_ns} {changed_ns(path, status)}"
    return f"{stamp} {_transcriber() if kind is Kind.RECORDING else __version__}"


def _read(path: Path, kind: Kind, warn: Warn, problem: Warn) -> Annotation:
    """A `problem` is told again at each search, until it is mended."""
    if kind is Kind.RECORDING:
        lyrics = None
        try:
            lyrics = read_lyrics(beside) if (beside := lyrics_beside(path)) else None
        except FormatError as error:
            problem(f"{error}; its recording was searched without words")
        analysis = check_analysis(None, None, {"lyrics": lyrics})
        return annotation_of(analyse(path, None, analysis, cores(), warn=warn))
    annotation = read_annotation(path, "notes")
    if annotation.notes is None:
        raise FormatError(f"{path}: holds no notes")
    if not annotation.result:
        check_length(annotation.notes, str(path))
    return annotation


def _form(chosen: Version, versions: list[Version]) -> Layers:
    """Layers lie in time, so notes that were corrected beside a result share its form."""
    if result := next((it.result for it in (chosen, *versions) if it.result), None):
        return result._layers
    with suppress(JondoError):  # notes that make no result can still be searched
        return from_notes(chosen.path)._layers
    return {}


def _as_searched(entry: Entry, known: Known) -> Entry:
    """Notes that were corrected beside a result share its recording, wherever that was found."""
    recording = entry.recording or known.recording or None
    return entry._replace(file=known.chosen or entry.file, recording=recording)


class Index:
    def __init__(
        self, root: Path, entries: list[Entry], store: Store, warn: Warn, progress: Progress
    ) -> None:
        self._root, self._store, self._warn, self._progress = root, store, warn, progress
        self._entries, self._sounds = entries, FolderSounds(root, entries)
        self._written = [entry for entry in entries if entry.kind is not Kind.RECORDING]
        self._known = store.known()

    def _with_document(self, stamp: str, document: str) -> str:
        """A document can change while its exports do not. `document` is its path from the root."""
        own = stamp_of(f"{self._root}{os.sep}{document}", Kind.RESULT)
        return stamp and own and f"{stamp}\n{own}\n{json.dumps(document)}"

    def _is_current(self, known: Known, stamp: str) -> bool:
        if stamp and "\n" in known.stamp:
            stamp = self._with_document(stamp, json.loads(known.stamp.rpartition("\n")[2]))
        return bool(stamp) and known.stamp == stamp

    def _read_entry(self, entry: Entry, stamp: str) -> Fresh | None:
        problems: list[str] = []
        versions = list(
            read_versions(
                (self._root / file for file in (entry.file, *entry.others)),
                lambda path: _read(path, entry.kind, self._warn, problems.append),
                problems.append,
                lambda error: problems.append(f"{error}; it was not searched"),
            )
        )
        for problem in problems:
            self._warn(problem)
        if not versions:
            return None
        chosen = latest(versions)
        if chosen.document:
            place = os.path.relpath(chosen.document, os.path.realpath(self._root))
            stamp = self._with_document(stamp, place)
        result = versions[0].result and self._sounds.relocated(versions[0].result)
        file = chosen.path.relative_to(self._root).as_posix()
        return Fresh(
            entry.file,
            "" if problems else stamp,  # so that the warning comes again
            os.path.realpath(result.source) if result and result.source else "",
            Melody(chosen.notes),
            "" if file == entry.file else file,
            _form(chosen, versions),
        )

    def _fresh(self, stale: list[tuple[Entry, str]]) -> Iterator[Fresh]:
        for done, (entry, stamp) in enumerate(stale):
            self._progress(done / len(stale))
            if fresh := self._read_entry(entry, stamp):
                yield fresh

    def _update(self, entries: list[Entry]) -> dict[str, Known]:
        current, stale, prefix = {}, [], f"{self._root}{os.sep}"
        for entry in entries:
            stamps = [stamp_of(prefix + file, entry.kind) for file in (entry.file, *entry.others)]
            if entry.kind is Kind.RECORDING and (lyrics := lyrics_beside(self._root / entry.file)):
                stamps.append(stamp_of(str(lyrics), Kind.NOTES))
            stamp, known = ", ".join(stamps) if all(stamps) else "", self._known.get(entry.file)
            if known and self._is_current(known, stamp):
                current[entry.file] = known
            else:
                stale.append((entry, stamp))
        batch, saved = [], time.monotonic()
        for fresh in self._fresh(stale):
            batch.append(fresh)
            if time.monotonic() - saved > _SAVE_EVERY_S:
                current |= self._store.add(batch)
                batch, saved = [], time.monotonic()
        return current | (self._store.add(batch) if batch else {})

    def _untranscribed(self, current: dict[str, Known]) -> list[Entry]:
        names = {entry.name for entry in self._written if entry.file in current}
        sources = {known.recording for known in current.values()}
        recordings = (entry for entry in self._entries if entry.kind is Kind.RECORDING)
        return [it for it in recordings if not is_transcribed(self._root, it, names, sources)]

    def refresh(self) -> dict[int, Entry]:
        """Read what is new or changed, and give the entries that can be searched, by number."""
        if any(entry.file not in self._known for entry in self._untranscribed(self._known)):
            # A new recording may be one that a result has lost, so those results are read again.
            for file, old in self._known.items():
                if old.recording and not os.path.exists(old.recording):  # noqa: PTH110
                    self._known[file] = old._replace(stamp="")
        current = self._update(self._written)
        current |= self._update(self._untranscribed(current))
        self._store.forget(self._known.keys() - current.keys())
        return {
            known.number: _as_searched(entry, known)
            for entry in self._entries
            if (known := current.get(entry.file))
        }


def with_index(
    folder: Path, progress: Progress, use: Callable[[Store, dict[int, Entry]], T]
) -> tuple[T, list[str]]:
    """What `use` makes of the folder's index and its entries, and a warning for each file left out.

    An index that is damaged, locked or cannot be written gives way to another, so `use` may be
    called again. A lock is warned of at once, since the next index may take long to make.
    """
    of_folders: list[str] = []
    entries = entries_in(folder, of_folders.append)

    def attempt(place: Path | None) -> tuple[T, list[str]]:
        warnings = list(of_folders)
        with closing(Store(place)) as store:
            searched = Index(folder, entries, store, warnings.append, progress).refresh()
            if not searched:
                raise FormatError(f"{folder}: holds nothing that can be searched: {warnings[-1]}")
            return use(store, searched), warnings

    for place in places_for(folder):
        with suppress(OSError, sqlite3.Error):
            try:
                return attempt(place)
            except sqlite3.Error as error:
                if is_lock(error):
                    warn_caller(f"{place}: is locked by another program; going on without it")
                elif is_damage(error):
                    place.unlink()
                    return attempt(place)
    value, warnings = attempt(None)
    return value, [*warnings, f"{folder}: no index can be written, so each search reads it all"]
