"""Several files with one recording's notes, and which of them to use.

The exports of a document are one version: that document, which says what a person did. Only loose
files, which no folder's record knows, have to be compared with each other.
"""

import stat
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from jondo._audio import Warn
from jondo._base.errors import FormatError, JondoError
from jondo._base.system import cause_of
from jondo._base.units import Floats
from jondo._document.notes import SAME_TIME_S
from jondo._document.result import Result
from jondo._formats.annotation import Annotation, annotation_of
from jondo._formats.as_corrected import as_corrected, edited_in
from jondo._formats.content import bare_name
from jondo._library.current import current_of, outputs_beside
from jondo._library.pending import original_of

_SAME_LABEL = 0.55  # semitones: a pitch, and the label that it was rounded to


class Author(IntEnum):
    PERSON = 0
    UNKNOWN = 1
    JONDO = 2


@dataclass(frozen=True, eq=False)
class Version:
    """The notes of one file, or of the document behind it."""

    path: Path
    annotation: Annotation
    document: Path | None = None  # its file in the folder's store

    @cached_property
    def notes(self) -> Floats:
        """Onset, duration and MIDI pitch, in order."""
        return as_corrected(self.annotation)

    @property
    def result(self) -> Result | None:
        """Where the file is one."""
        return self.annotation.result

    @property
    def corrected(self) -> bool:
        """Whether it is a result that says that a person has worked on its notes."""
        result = self.result
        return result is not None and bool(
            result.checked or "notes" in result.given or any(n.edited for n in result.notes)
        )

    def notes_in(self, other: "Version") -> NDArray[np.bool_]:
        """For each note, whether the other has it too, as far as every format keeps it."""
        own, theirs = (it.annotation.rows(as_sung=False) for it in (self, other))
        assert own is not None
        assert theirs is not None
        if not len(own) or not len(theirs):
            return np.zeros(len(own), np.bool_)
        twins = np.searchsorted(theirs[:, 0], own[:, 0] - SAME_TIME_S).clip(max=len(theirs) - 1)
        apart = theirs[twins] - own
        tuning = np.median(apart[:, 2] - np.rint(apart[:, 2]))  # a layer has its labels in Hz
        is_timed = (abs(apart[:, :2]) < SAME_TIME_S).all(axis=1)
        return np.asarray(is_timed & (abs(apart[:, 2] - tuning) < _SAME_LABEL))

    def repeats(self, other: "Version") -> bool:
        is_as_long = len(self.notes) == len(other.notes)
        return self.result is None and is_as_long and bool(self.notes_in(other).all())


def read_versions(
    paths: Iterable[Path],
    read: Callable[[Path], Annotation],
    warn: Warn,
    leave_out: Callable[[JondoError], None],
) -> Iterator[Version]:
    """One for each document and for each loose file, which `read` reads."""
    paths, covered = list(paths), set[Path]()
    names = set(map(bare_name, paths))
    saves = [it for it in paths if original_of(it.name) in names]
    for path in (it for it in paths if it not in covered):
        try:
            if not stat.S_ISREG(path.stat().st_mode):
                raise FormatError(f"{path}: is not an ordinary file")
            if current := current_of(path, warn, saves):
                covered.update(current.exports)
                yield Version(current.path, annotation_of(current.result), current.stored)
            else:
                yield Version(path, read(path))
        except JondoError as error:
            leave_out(error)
        except OSError as error:
            leave_out(FormatError(f"{path}: cannot be read: {cause_of(error)}"))


def _author(version: Version, others: Sequence[Version]) -> Author:
    if version.result:
        return Author.PERSON if version.corrected else Author.JONDO
    # A folder of 0.1.0 or 0.2.0 has no documents until it is run again, but its record knows.
    _, _, outputs = outputs_beside(version.path) or (None, None, {})
    for output in outputs.values():
        if output.history and output.path.name == version.path.name:
            is_draft = output.written and not output.written.holds_work
            return Author.JONDO if is_draft else Author.PERSON
    # A loose file that has a corrected result's edits was made from it. Any other may be its draft.
    for other in (it for it in others if it.corrected):
        edited = edited_in(other.annotation)
        if not edited.any() or other.notes_in(version)[edited].mean() >= 0.5:
            return Author.PERSON
    return Author.UNKNOWN


def ranked(versions: Sequence[Version]) -> dict[Version, Author]:
    """A person's first, the latest of them leading. One that repeats an earlier one is left out."""
    groups: list[list[Version]] = []
    for version in versions:
        if same := next((group for group in groups if version.repeats(group[0])), None):
            same.append(version)
        else:
            groups.append([version])
    firsts = [group[0] for group in groups]
    # Notes that jondo wrote are its own in any copy.
    authors = {
        first: max(_author(it, firsts) for it in ([first] if first.result else group))
        for first, group in zip(firsts, groups, strict=True)
    }

    def rank(version: Version) -> tuple[Author, int]:
        is_work = authors[version] is Author.PERSON
        return authors[version], -version.path.stat().st_mtime_ns if is_work else 0

    return {version: authors[version] for version in sorted(authors, key=rank)}


def latest(versions: Sequence[Version]) -> Version:
    """A person's notes before jondo's, and then the later, also of two drafts."""
    if len(versions) == 1:
        return versions[0]
    authors = ranked(versions)
    return min(authors, key=lambda it: (authors[it], -it.path.stat().st_mtime_ns))
