"""Of the files that hold one recording's notes, which is a person's work."""

import os
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from jondo._base.errors import JondoError
from jondo._base.units import Floats
from jondo._document.result import Result
from jondo._formats.annotation import Annotation
from jondo._formats.without_sound import SAME_TIME_S
from jondo._library import record
from jondo._library.origin import NOTES
from jondo._library.outputs import Output
from jondo._study.labels import as_corrected, edited_in

_SAME_LABEL = 0.55  # semitones: a pitch, and the label that it was rounded to


class Author(IntEnum):
    PERSON = 0
    UNKNOWN = 1
    JONDO = 2


@dataclass(frozen=True, eq=False)
class Version:
    """The notes of one file."""

    path: Path
    annotation: Annotation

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
            result.checked or NOTES in result.given or any(n.edited for n in result.notes)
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


def _recorded_author(path: Path) -> Author:
    """`jondo transcribe` keeps a digest of all that it writes into a folder."""
    path = Path(os.path.realpath(path))
    for folder in (it for it in path.parents if os.path.isfile(it / record.NAME)):  # noqa: PTH113
        file = path.relative_to(folder).as_posix()
        with suppress(JondoError), closing(record.Record(folder)) as known:
            if history := known.written(file):
                written = Output("", file, path, history).written
                is_ours = written and NOTES not in written.origin.sources
                return Author.JONDO if is_ours else Author.PERSON
    return Author.UNKNOWN


def _author(version: Version, others: Sequence[Version]) -> Author:
    if version.result:
        return Author.PERSON if version.corrected else Author.JONDO
    if (recorded := _recorded_author(version.path)) is not Author.UNKNOWN:
        return recorded
    # Beside a corrected result, it carries that work on, or else it may be the draft from before.
    for other in (it for it in others if it.corrected):
        edited = edited_in(other.annotation)
        if not edited.any() or other.notes_in(version)[edited].mean() >= 0.5:
            return Author.PERSON
    return Author.UNKNOWN


def distinct(versions: Sequence[Version]) -> list[list[Version]]:
    """Each with the later ones in the list that only repeat its notes."""
    groups: list[list[Version]] = []
    for version in versions:
        if same := next((group for group in groups if version.repeats(group[0])), None):
            same.append(version)
        else:
            groups.append([version])
    return groups


def authors(groups: Sequence[Sequence[Version]]) -> dict[Version, Author]:
    """For the first of each group. Notes that jondo wrote are its own in any copy."""
    firsts = [group[0] for group in groups]
    return {
        first: max(_author(it, firsts) for it in ([first] if first.result else group))
        for first, group in zip(firsts, groups, strict=True)
    }


def latest_work(versions: Sequence[Version]) -> Version:
    """A person's notes before jondo's, and then the later. Of equals, the first in the list."""
    groups = distinct(versions)
    if len(groups) == 1:
        return versions[0]
    made_by = authors(groups)
    return min(made_by, key=lambda it: (made_by[it], -it.path.stat().st_mtime_ns))
