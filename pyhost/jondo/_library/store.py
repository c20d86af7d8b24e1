"""The hidden folder that holds the documents. All of its files are JSON results.

documents/KEY.json       the current document of each recording; KEY is its SHA-256
snapshots/ID.json        what an export held when it was written or last read
history/NAME.DATE.json   documents, and copies of people's files, that were replaced
"""

import base64
import itertools
import json
import os
import re
import shutil
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from jondo._base.atomic import discard, replacing, writing
from jondo._base.digest import data_digest
from jondo._base.errors import FormatError
from jondo._base.system import key_of
from jondo._document.result import Result
from jondo._formats import load
from jondo._formats.json_file.recording import describe_recording
from jondo._formats.json_file.writer import dump

NAME = ".jondo"
# Keys that the folder adds to a result's JSON, and that are no part of the transcription.
STATE, REVISION, CELLS, PACKED = "folder_state", "revision", "cells", "packed_curves"
LABELS = "form_labels"
SAVES = "saves"  # the editor adds this one
_BY_NAME = "named-"
_LONGEST_NAME = 50  # letters of a name in the history, so that its date still fits


@dataclass
class State:
    """What a run needs to know of a document. It is one line of the file, and quick to read."""

    revision: str = ""  # changes whenever the document does
    settings: str = ""  # a digest of the options and the model of its draft
    build: str = ""  # of the jondo that made the draft
    is_pinned: bool = False  # it holds a person's work, so it is drafted again only on request
    warning: str = ""  # what was wrong with the recording
    given: dict[str, str] = field(default_factory=dict)  # by part: a digest of what was last given
    given_files: dict[str, list[str]] = field(default_factory=dict)  # by part: path and SHA-256
    # By a save's id, or a digest of its place: its snapshot, so that the next is a difference.
    saves: dict[str, str] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)  # all that its exports have had
    seen: list[str] = field(default_factory=list)  # digests of the numbered copies that were read
    lyrics: str = ""  # the text that was last taken in, so that the next is a difference
    # By its path, a digest of the text that was taken from each file beside the recording.
    lyrics_beside: dict[str, str] = field(default_factory=dict)


def document_key(digest: str, stream: object) -> str:
    """For a recording's SHA-256. Each audio stream of a file has a document of its own."""
    return f"{digest}-{int(stream)}" if isinstance(stream, int | float) else digest


def key_by_name(name: str) -> str:
    """For notes that have no recording."""
    return f"{_BY_NAME}{data_digest(key_of(name))[:32]}"


def is_by_name(key: str) -> bool:
    return key.startswith(_BY_NAME)


def revision_of(result: Result) -> str:
    """The same for equal results, wherever the recording lies and whenever it was edited."""
    unstored = ("source", "curves", "_samples", "_recording", "_in_whole", "_saved_by")
    content = {name: value for name, value in vars(result).items() if name not in unstored}
    content["_edits"] = [edit | {"time": None} for edit in result._edits]
    content["_other_keys"] = repr(result._other_keys)
    return data_digest(content)[:32]


def with_keys(result: Result, **keys: object) -> Result:
    return replace(result, _other_keys=result._other_keys | keys)


def without_folder_keys(result: Result) -> Result:
    kept = {
        k: v
        for k, v in result._other_keys.items()
        if k not in (STATE, REVISION, CELLS, LABELS, PACKED, SAVES)
    }
    return replace(result, _other_keys=kept)


def _packed(result: Result) -> Result:
    """With the stages' curves as base64 of float32. As text they add a fifth to a run's time."""
    curves = {
        name: base64.b64encode(curve.astype("<f4").tobytes()).decode()
        for name, curve in result.curves.items()
    }
    return with_keys(replace(result, curves={}), **{PACKED: curves})


def _unpacked(result: Result, path: Path) -> Result:
    try:
        curves = {
            name: np.frombuffer(base64.b64decode(text), "<f4").reshape(len(result.pitch.hz)).copy()
            for name, text in result._other_keys.get(PACKED, {}).items()
        }
    except (AttributeError, TypeError, ValueError):
        raise FormatError(f"{path}: is damaged: {PACKED} does not hold curves") from None
    return replace(result, curves=result.curves | curves)


def _state(stored: object) -> State:
    known = {each.name for each in fields(State)}
    given: dict[str, Any] = stored if isinstance(stored, dict) else {"is_pinned": True}
    return State(**{key: value for key, value in given.items() if key in known})


class Store:
    def __init__(self, folder: Path) -> None:
        self._root = folder / NAME
        self.history = self._root / "history"

    def document_path(self, key: str) -> Path:
        return self._root / "documents" / f"{key}.json"

    def snapshot_path(self, identifier: str) -> Path:
        return self._root / "snapshots" / f"{identifier}.json"

    def state(self, key: str) -> State | None:
        """None where there is no document. A damaged one counts as work, so it is not lost."""
        mark = f'"{STATE}": '.encode()
        path = self.document_path(key)
        with suppress(OSError, ValueError), path.open("rb") as file:
            head = itertools.takewhile(lambda line: not line.startswith(b'"notes"'), file)
            for line in (line for line in head if line.startswith(mark)):
                return _state(json.loads(line[len(mark) :].rstrip(b",\r\n")))
        return _state(None) if os.path.lexists(path) else None

    def document(self, key: str) -> tuple[Result, State] | None:
        if not os.path.lexists(path := self.document_path(key)):
            return None
        result = _unpacked(load(path), path)
        return without_folder_keys(result), _state(result._other_keys.get(STATE))

    def snapshot(self, identifier: object) -> Result | None:
        """None for any that this folder does not have. The identifier may come from any file."""
        if isinstance(identifier, str) and re.fullmatch("[0-9a-f]{32}", identifier):
            with suppress(FormatError):
                return load(self.snapshot_path(identifier))
        return None

    def write(self, result: Result, part: Path, state: State | None = None) -> None:
        """To a part that will be moved into the store. A current document comes with its state."""
        result = _packed(with_keys(result, **{STATE: asdict(state)})) if state else result
        with writing(self._root):
            part.parent.mkdir(parents=True, exist_ok=True)
            with part.open("w", encoding="ascii", newline="") as file:
                dump(result, file, describe_recording(result, self.history))
                file.flush()
                os.fsync(file.fileno())

    def keep(self, file: Path, name: str, suffix: str) -> Path:
        """Copy a file into the history, under the date and time."""
        stem = f"{Path(name).name[:_LONGEST_NAME]}.{time.strftime('%Y-%m-%d-%H%M%S')}"
        paths = (self.history / f"{stem}{f'-{n}' * (n > 1)}{suffix}" for n in itertools.count(1))
        path = next(path for path in paths if not os.path.lexists(path))
        with replacing(path) as part:
            shutil.copyfile(file, part)
        return path

    def prune(self, snapshots: Collection[str], documents: Collection[str]) -> None:
        """Delete these snapshots, and those of these documents that are only drafts."""
        for identifier in snapshots:
            discard(self.snapshot_path(identifier))
        for key in documents:
            if (state := self.state(key)) and not state.is_pinned:
                discard(self.document_path(key))
