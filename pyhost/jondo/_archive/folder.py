"""The output folder: what each input still needs there, and putting it in place."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from jondo import __version__, _formats
from jondo._archive.identity import Identity, digest_of
from jondo._archive.job import Job, Made
from jondo._archive.names import choose_names
from jondo._archive.record import Record, Summary, Written
from jondo._archive.walk import Input
from jondo._arguments import Analysis
from jondo._atomic import part_beside, writing
from jondo._errors import JondoError, OutputError
from jondo._formats import FORMATS
from jondo._options import to_keywords


@dataclass(frozen=True)
class Request:
    """What the user asked for."""

    formats: list[str]
    switches: dict[str, bool]
    analysis: Analysis
    f0: Path | None
    force: bool


@dataclass
class Item:
    """An input on its way through a run."""

    input: Input
    file: Identity
    recording: Identity  # the file itself, or the one that a saved result names
    is_result: bool
    name: str = ""
    parts: dict[str, Path] = field(default_factory=dict)  # by format: what is to be made
    summary: Summary = field(default_factory=dict)
    written: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def _item(it: Input) -> Item:
    file = recording = Identity.of(it.path)
    if is_result := it.is_result:
        with suppress(JondoError):  # Its job will say what is wrong.
            recording = Identity.of(_formats.load(it.path).source or it.path)
    return Item(it, file, recording, is_result)


def _inode(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


class Folder:
    def __init__(self, record: Record, request: Request, inputs: list[Input]) -> None:
        self._record, self._request = record, request
        items = {it: _item(it) for it in inputs}
        self.items = list(items.values())
        read = [path for it in self.items for path in (it.file.path, it.recording.path)]
        self._inputs = {_inode(path) for path in (*read, request.f0) if path}
        pitch = request.analysis.pitch
        self._pitch = None if pitch is None else hashlib.sha256(pitch.tobytes()).hexdigest()
        for it, name in choose_names(inputs, lambda it, name: self._rival(items[it], name)).items():
            items[it].name = name

    def _rival(self, item: Item, name: str) -> Path | None:
        owners = self._record.owners(name)
        return next((it.path for it in owners if not it.is_same_recording(item.recording)), None)

    def _recipe(self, item: Item, format: str) -> str:
        request = self._request
        recipe = [
            *(
                __version__,
                format,
                item.file.content,
                item.file.modified_ns,
                item.recording.content,
            ),
            *(to_keywords(request.analysis.parameters), request.analysis.melody, self._pitch),
            {switch: request.switches[switch] for switch in FORMATS[format].switches},
            str(item.recording.path) if format == "json" else None,  # It names the recording.
        ]
        return hashlib.sha256(json.dumps(recipe, sort_keys=True).encode()).hexdigest()

    def _file(self, item: Item, format: str) -> tuple[str, Path]:
        """An output's name in the record, and its path."""
        file = item.name + FORMATS[format].suffix
        return file, self._record.folder / file

    def _needs(self, item: Item, format: str) -> bool:
        file, path = self._file(item, format)
        if _inode(path) in self._inputs:
            item.warnings.append(f"{path}: is an input, so it is kept")
            return False
        with writing(path):
            digest = None if self._request.force else digest_of(path)
        history = self._record.written(file)
        if digest is None or not history:
            return True
        recipe = self._recipe(item, format)
        ours = [row for row in history if row.digest == digest]
        if not ours:
            item.warnings.append(f"{path}: has been edited, so it is kept; --force replaces it")
            item.summary = item.summary or history[0].summary
            return False
        done = next((row for row in ours if row.recipe == recipe), None)
        item.summary = done.summary if done else item.summary
        return done is None

    def plan(self, item: Item) -> Job | None:
        """None if the item needs nothing."""
        for format in self._request.formats:
            try:
                if self._needs(item, format):
                    item.parts[format] = part_beside(self._file(item, format)[1].absolute())
            except OutputError as error:
                item.errors.append(str(error))
        analysis = None if item.is_result else self._request.analysis
        return Job(analysis, item.parts, self._request.switches) if item.parts else None

    def _may_replace(self, item: Item, format: str, new: str) -> bool:
        """Asked again at the last moment: the user, or another run, may have been here since."""
        file, path = self._file(item, format)
        history = self._record.written(file)
        if self._request.force or digest_of(path) in {None, new, *(it.digest for it in history)}:
            return True
        if not history:
            raise OutputError(f"{path}: is not jondo's, so it is kept; --force replaces it")
        return self._needs(item, format)

    def _put(self, item: Item, format: str, digest: str) -> None:
        file, path = self._file(item, format)
        with writing(path):
            if self._may_replace(item, format, digest):
                written = Written(digest, self._recipe(item, format), item.summary)
                self._record.add(file, written, item.name, item.recording)
                self._record.commit()
                item.parts[format].replace(path)
                item.written.append(path)

    def deliver(self, item: Item, made: Made) -> None:
        """Give a job's parts their names."""
        for format, error in made.errors.items():
            path = self._file(item, format)[1]
            item.errors.append(error.replace(str(item.parts[format]), str(path)))
        if not made.digests:
            return
        with self._record.locked():
            if rival := self._rival(item, item.name):
                item.errors.append(
                    f"{item.input.given}: {rival} has just taken its name: run again"
                )
                return
            for format, digest in made.digests.items():
                try:
                    self._put(item, format, digest)
                except OutputError as error:
                    item.errors.append(str(error))
