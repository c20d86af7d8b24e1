"""Keeping a folder's index in step with its files."""

import os
import stat
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from jondo._audio import Warn
from jondo._base.errors import FormatError, JondoError
from jondo._base.version import __version__
from jondo._formats.annotation import annotation_of, read_annotation
from jondo._study.folder import Entry, Kind, stem_of
from jondo._study.melody import Melody, check_length
from jondo._study.store import Fresh, Known, Store
from jondo._study.versions import Version, latest_work
from jondo._transcription.analyse import analyse
from jondo._transcription.arguments import Progress, check_analysis, cores
from jondo._transcription.models import find_model

_SAVE_EVERY_S = 2.0  # so that an interrupted run loses little
_COARSE_CLOCK_S = 2.0  # FAT's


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
    stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
    return f"{stamp} {_transcriber()}" if kind is Kind.RECORDING else stamp


def _read(path: Path, kind: Kind, warn: Warn) -> Version:
    if not stat.S_ISREG(path.stat().st_mode):
        raise FormatError(f"{path}: is not an ordinary file")
    if kind is Kind.RECORDING:
        result = analyse(path, None, check_analysis(None, None, {}), cores(), warn=warn)
        return Version(path, annotation_of(result))
    annotation = read_annotation(path, "notes")
    if annotation.notes is None:
        raise FormatError(f"{path}: holds no notes")
    if not annotation.result:
        check_length(annotation.notes, str(path))
    return Version(path, annotation)


def _as_searched(entry: Entry, known: Known) -> Entry:
    """Notes that were corrected beside a result share its recording."""
    if not known.chosen:
        return entry
    return entry._replace(file=known.chosen, recording=entry.recording or known.recording or None)


class Index:
    def __init__(self, root: Path, store: Store, warn: Warn, progress: Progress) -> None:
        self._root, self._store, self._warn, self._progress = root, store, warn, progress
        self._known = store.known()

    def _versions(self, entry: Entry) -> Iterator[tuple[Version, str]]:
        for file in (entry.file, *entry.others):
            path = self._root / file
            try:
                yield _read(path, entry.kind, self._warn), file
            except JondoError as error:
                self._warn(f"{error}; it was not searched")
            except OSError as error:
                self._warn(f"{path}: cannot be read: {error.strerror}; it was not searched")

    def _fresh(self, stale: list[tuple[Entry, str]]) -> Iterator[Fresh]:
        for done, (entry, stamp) in enumerate(stale):
            self._progress(done / len(stale))
            if not (files := dict(self._versions(entry))):
                continue
            versions = list(files)
            chosen, result = latest_work(versions), versions[0].result
            yield Fresh(
                entry.file,
                stamp if len(files) > len(entry.others) else "",  # so that the warning comes again
                os.path.realpath(result.source) if result and result.source else "",
                Melody(chosen.notes),
                "" if files[chosen] == entry.file else files[chosen],
            )

    def _update(self, entries: list[Entry]) -> dict[str, Known]:
        current, stale, prefix = {}, [], f"{self._root}{os.sep}"
        for entry in entries:
            stamps = [stamp_of(prefix + file, entry.kind) for file in (entry.file, *entry.others)]
            stamp, known = ", ".join(stamps) if all(stamps) else "", self._known.get(entry.file)
            if stamp and known and known.stamp == stamp:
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

    def refresh(self, entries: list[Entry]) -> dict[int, Entry]:
        """Read what is new or changed, and give the entries that can be searched, by number."""
        current = self._update([entry for entry in entries if entry.kind is not Kind.RECORDING])
        # A transcription stands for its recording: by name, or wherever in the folder that lies.
        names = {entry.name for entry in entries if entry.file in current}
        transcribed = {known.recording for known in current.values()}
        current |= self._update(
            [
                entry
                for entry in entries
                if entry.kind is Kind.RECORDING
                and names.isdisjoint((entry.file, stem_of(entry.file)))
                and os.path.realpath(self._root / entry.file) not in transcribed
            ]
        )
        self._store.forget(self._known.keys() - current.keys())
        return {
            known.number: _as_searched(entry, known)
            for entry in entries
            if (known := current.get(entry.file))
        }
