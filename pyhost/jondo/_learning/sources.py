"""Finds a person's notes in folders, each with its recording or its pitch curve."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from jondo._audio import Warn
from jondo._audio.lesson_archive import is_lesson
from jondo._base.errors import FormatError
from jondo._base.system import cause_of
from jondo._base.units import Floats
from jondo._document.result import Result
from jondo._formats.annotation import Annotation, read_annotation
from jondo._formats.frames import to_frames
from jondo._learning.levels import read_levels
from jondo._library.annotation_files import ON_LABELS, File, name_key, named_file
from jondo._library.versions import Author, Version, ranked, read_versions
from jondo._library.walk import files_in, is_recording
from jondo._transcription.arguments import Curve


@dataclass(frozen=True)
class Source:
    """One performance, or a part of one. It has a recording, a curve, or both."""

    versions: dict[Version, Author]  # the one most likely to be a person's comes first
    recording: Path | None
    curve: Curve | None
    level_db: Floats | None = None  # of each frame of the curve, where it has no recording

    @property
    def result(self) -> Result | None:
        """The one whose options and checked phrases hold, also for a table corrected after it."""
        versions = list(self.versions)
        return next((it for it in versions if it.corrected), versions[0]).result


def _nearest(path: Path, candidates: Iterable[Path]) -> list[Path]:
    """Those in its own folder, or else those whose folders are named most like its own."""

    def likeness(other: Path) -> tuple[bool, int]:
        shared = set(path.absolute().parent.parts) & set(other.absolute().parent.parts)
        return other.absolute().parent == path.absolute().parent, len(shared)

    likenesses = {other: likeness(other) for other in candidates}
    best = max(likenesses.values(), default=None)
    return [other for other, value in likenesses.items() if value == best]


def _namesakes(path: Path) -> Iterator[File | Path]:
    path.stat()
    if is_lesson(path):  # It holds its own recording.
        yield File(path, "", path.stem, path.suffix.lower(), "json", None, "")
        return
    asked = named_file(path)
    key = asked.key if asked else name_key(path.stem)
    for other in sorted(path.parent.iterdir()):
        if file := named_file(other):
            if file.key == key and (not asked or other == path or file.kind == "pitch"):
                yield file
        elif key in (name_key(other.stem), name_key(other.name)) and is_recording(other):
            yield other


def _inside(folder: Path, warn: Warn) -> Iterator[File | Path]:
    for path in sorted(folder / file for file in files_in(folder, warn)):
        if file := named_file(path):
            yield file
        elif is_recording(path):
            yield path


def _listed(paths: Sequence[Path], warn: Warn) -> tuple[list[File], dict[str, list[Path]]]:
    """The annotations, and the recordings by name. A file brings its namesakes along."""
    found: list[File | Path] = []
    for path in paths:
        try:
            found += _inside(path, warn) if path.is_dir() else _namesakes(path)
        except (FileNotFoundError, ValueError):
            raise FormatError(f"{path}: no such file or folder") from None
        except OSError as error:
            raise FormatError(f"{error.filename}: cannot be read: {cause_of(error)}") from error
    files = [it for it in found if isinstance(it, File)]
    recordings = [it for it in found if isinstance(it, Path)]
    by_name = defaultdict(list)
    for recording in {path.absolute(): path for path in recordings}.values():
        for key in {name_key(recording.stem), name_key(recording.name)}:
            by_name[key].append(recording)
    return list({file.path.absolute(): file for file in files}.values()), by_name


def _recording_of(file: File, result: Result | None, named: list[Path]) -> Path | None:
    if result and result.source and os.path.isfile(result.source):  # noqa: PTH113
        return result.source
    if result and result.source:
        named = [path for path in named if path.name == result.source.name] or named
    nearest = _nearest(file.path, named)
    # Namesakes in one folder are one recording in two formats.
    if len({path.parent for path in nearest}) > 1:
        raise FormatError(f"{file.path}: could belong to {nearest[0]} or to {nearest[-1]}")
    return nearest[0] if nearest else None


def _ranked(files: dict[Version, File]) -> dict[Version, Author]:
    """A result stands for the files that repeat its notes."""

    def fullest(version: Version) -> tuple[bool, int, str]:
        return not version.result, ON_LABELS.index(files[version].format), files[version].annotator

    return ranked(sorted(files, key=fullest))


def _are_apart(one: Version, other: Version) -> bool:
    """Whether they are corrections of different stretches."""
    if not (one.result and one.corrected and other.result and other.corrected):
        return False
    own, theirs = (it.checked or [it.excerpt] for it in (one.result, other.result))
    return all(min(a[1], b[1]) <= max(a[0], b[0]) for a in own for b in theirs)


def _parts(versions: dict[Version, Author]) -> list[dict[Version, Author]]:
    """A long recording may be corrected verse by verse, each in a result of its own."""
    parts: dict[Version, dict[Version, Author]] = {}
    for version, author in versions.items():
        leader = next((it for it in parts if not _are_apart(it, version)), version)
        parts.setdefault(leader, {})[version] = author
    return list(parts.values())


def _curve(annotation: Annotation) -> Curve | None:
    curve = None if annotation.pitch is None else to_frames(*annotation.pitch)
    return curve if curve is not None and curve.any() else None


def find_sources(paths: Sequence[Path], warn: Warn) -> Iterator[Source]:
    """What cannot be read, or has neither recording nor curve, is left out with a warning."""
    files, recordings = _listed(paths, warn)
    curves: dict[str, dict[Path, Curve]] = defaultdict(dict)
    tables: set[Path] = set()  # the curves that may have a column of levels
    versions = []
    by_path = {file.path: file for file in files}
    for version in read_versions(
        by_path,
        lambda path: read_annotation(path, by_path[path].kind),
        warn,
        lambda error: warn(f"left out {error}"),
    ):
        file = by_path.get(version.path) or named_file(version.path)
        assert file
        if (curve := _curve(version.annotation)) is not None:
            curves[file.key][file.path] = curve
            if file.format == "text":
                tables.add(file.path)
        if version.annotation.notes is not None:
            versions.append((file, version))

    performances: dict[Path, list[tuple[File, Version, Path | None]]] = defaultdict(list)
    # Notes that were saved beside a result share its recording, wherever that lies.
    beside: dict[Path, Path | None] = {}
    for file, version in sorted(versions, key=lambda pair: pair[1].result is None):
        place = file.path.absolute().parent / file.key
        try:
            recording = _recording_of(file, version.result, recordings[file.key])
        except FormatError as error:
            warn(f"left out {error}")
            continue
        recording = beside.setdefault(place, recording) or recording
        identity = Path(os.path.realpath(recording)) if recording else place
        performances[identity].append((file, version, recording))

    for _, group in sorted(performances.items()):
        members = {version: (file, recording) for file, version, recording in group}
        for part in _parts(_ranked({version: file for file, version, _ in group})):
            file, recording = members[next(iter(part))]
            named = curves[file.key]
            nearest = [file.path] if file.path in named else _nearest(file.path, named)
            curve = named[nearest[0]] if len({path.parent for path in nearest}) == 1 else None
            if recording is None and curve is None:
                warn(f"left out {file.path}: no recording or pitch curve is named {file.name}")
            elif recording is None and curve is not None and nearest[0] in tables:
                yield Source(part, None, curve, read_levels(nearest[0], curve, warn))
            else:
                yield Source(part, recording, curve)
