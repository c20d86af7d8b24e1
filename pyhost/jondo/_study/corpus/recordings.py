"""Reads the results of a corpus, each with all of a person's corrections."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from pathlib import Path

import numpy as np

import jondo._core as _core
from jondo._audio import Warn
from jondo._base.errors import JondoError, OptionError
from jondo._base.spelling import spelled_class
from jondo._document import form
from jondo._document.result import Result
from jondo._formats.annotation import annotation_of
from jondo._formats.common import title
from jondo._formats.given_notes import check_notes
from jondo._library.versions import latest, read_versions
from jondo._render import FORMATS
from jondo._study.corpus.metadata import Metadata, Named, without_suffix
from jondo._study.corpus.verses import MOST_NOTES, Verse, verses_of
from jondo._study.folder import Entry, Kind, entries_in, entries_of, is_transcribed, stem_of
from jondo._study.inputs import Input, result_of
from jondo._study.melody import Melody
from jondo._study.sounds import FolderSounds, with_entry_sound
from jondo._transcription import with_given_notes
from jondo._transcription.arguments import Progress


@dataclass(frozen=True, eq=False)
class Recording:
    name: str
    files: tuple[str, ...]  # see Named
    result: Result  # without the curves of the stages, which are most of its size
    keys: list[form.Verse]  # its verses, each with its key
    melody: Melody

    @property
    def corrected(self) -> bool:
        """A note file is a person's or jondo's, and says so only of the notes that it marks."""
        result = self.result
        if result._title is None:
            return result.corrected
        return form.holds_work(result._layers) or any(note.edited for note in result.notes)

    @property
    def named(self) -> Named:
        return Named(self.name, self.files, len(self.keys))


@dataclass(frozen=True, eq=False)
class Take(Verse):
    """A verse with its recording and its key."""

    recording: Recording
    tonic: float | None  # MIDI, as sung and in its octave; None where unsure
    tonic_name: str | None
    mode: str | None


def takes_of(recording: Recording, metadata: Metadata, warn: Warn) -> Iterator[Take]:
    for verse in verses_of(recording.name, recording.melody, recording.keys, metadata):
        if len(verse.melody) > MOST_NOTES:
            warn(f"{verse.title}: has over {MOST_NOTES:,} notes in one verse; it was left out")
            continue
        own = recording.keys[verse.number - 1]
        key = recording.result if own.tonic is None else own
        tonic, name = None, None
        if key.tonic is not None:
            tonic = _core.sung_tonic(verse.melody.rows, key.tonic, own.tuning_hz)
            name = spelled_class(key.tonic, key.tonic, key.mode)
        yield Take(**vars(verse), recording=recording, tonic=tonic, tonic_name=name, mode=key.mode)


def _recording(name: str, result: Result, warn: Warn, *files: Path) -> Iterator[Recording]:
    """None, if it has no melody."""
    if not result.notes:
        warn(f"{name}: has no notes; it was left out")
    elif not any(note.verse for note in result.notes):
        warn(f"{name}: has no notes in a verse; it was left out")
    elif (np.diff(result.onsets) < 0).any():
        warn(f"{name}: its notes are out of order; it was left out")
    else:
        paths = tuple(str(it) for it in (*files, result.source) if it)
        yield Recording(name, paths, replace(result, curves={}), result.verses, Melody.of(result))


def _current(paths: Sequence[Path], warn: Warn) -> Result | None:
    """Of the files with one name. Notes corrected beside a result share the rest of it."""
    versions = list(
        read_versions(
            paths,
            lambda path: annotation_of(result_of(path, with_words=True)),
            warn,
            lambda error: warn(f"{error}; it was left out"),
        )
    )
    if not versions:
        return None
    chosen, fullest = latest(versions), versions[0].result
    assert chosen.result
    assert fullest
    if chosen.result._has_curve or not fullest._has_curve:
        return chosen.result
    try:
        return with_given_notes(fullest, check_notes(chosen.path, fullest.tuning_hz))
    except JondoError as error:
        warn(f"{error}; it was studied without {versions[0].path.name}")
        return chosen.result


def _read(
    root: Path, entries: Sequence[Entry], warn: Warn, progress: Progress
) -> Iterator[tuple[Entry, Result]]:
    """A recording that one of the transcriptions stands for is passed over."""
    sounds, names, sources = FolderSounds(root, entries), set[str](), set[str]()
    for done, entry in enumerate(entries):
        progress(done / len(entries))
        if entry.kind is Kind.RECORDING and is_transcribed(root, entry, names, sources):
            continue
        if result := _current([root / file for file in (entry.file, *entry.others)], warn):
            result = with_entry_sound(sounds.relocated(result), root, entry)
            if entry.kind is not Kind.RECORDING:
                names.add(entry.name)
                sources.add(os.path.realpath(result.source or root))
            yield entry, result


def in_folder(folder: Path, warn: Warn, progress: Progress) -> Iterator[Recording]:
    """The same files as a search reads."""
    for entry, result in _read(folder, entries_in(folder, warn), warn, progress):
        yield from _recording(entry.name, result, warn, folder / entry.file)


def _names(inputs: Sequence[Input]) -> list[str]:
    """With their folders where two would be the same, and failing that with a number."""
    paths = [None if isinstance(it, Result) else Path(it).absolute() for it in inputs]
    names = [title(it) if isinstance(it, Result) else without_suffix(Path(it)) for it in inputs]
    counts = Counter(names)
    taken: set[str] = set()
    unique = []
    for name, path in zip(names, paths, strict=True):
        longer = f"{path.parent.name}/{name}" if path and counts[name] > 1 else name
        numbered = chain([longer], (f"{longer} #{number}" for number in count(2)))
        unique.append(next(it for it in numbered if it not in taken))
        taken.add(unique[-1])
    return unique


def _entries(paths: Sequence[str]) -> list[Entry]:
    """As in a folder, the files of one name are one. But any file that is named is tried."""
    entries = entries_of(Path(), dict.fromkeys(paths))
    known = {file for it in entries for file in (it.file, *it.others)}
    names = {it.name for it in entries}
    exports = {f"{name}{it.suffix}" for name in names for it in FORMATS.values()}
    others = (it for it in dict.fromkeys(paths) if it not in known and it not in exports)
    return [*(Entry(file, stem_of(file), Kind.NOTES) for file in others), *entries]


def in_list(given: Iterable[Input], warn: Warn, progress: Progress) -> Iterator[Recording]:
    """In the order of the list."""
    inputs = list(given)
    if wrong := [it for it in inputs if not isinstance(it, Result | str | os.PathLike)]:
        raise OptionError(f"a melody must be a result or a path, not {wrong[0]!r:.60}")
    items = [it if isinstance(it, Result) else Path(it).as_posix() for it in inputs]
    entries = _entries([it for it in items if isinstance(it, str)])
    read = {entry.file: result for entry, result in _read(Path(), entries, warn, progress)}
    found: list[tuple[Result | str, Result]] = []
    for it in items:
        if result := it if isinstance(it, Result) else read.pop(it, None):
            found.append((it, result))
    for name, (it, result) in zip(_names([it for it, _ in found]), found, strict=True):
        yield from _recording(name, result, warn, *([Path(it)] if isinstance(it, str) else []))
