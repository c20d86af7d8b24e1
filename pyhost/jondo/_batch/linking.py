"""Which recording, and which document, a result or a note file on the command line belongs to."""

import os
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from jondo._base.errors import JondoError
from jondo._batch.item import Item
from jondo._document.notes import rows_of
from jondo._document.result import Result
from jondo._formats.content import bare_name
from jondo._formats.given_notes import LATE_S
from jondo._formats.json_file.recording import is_replaced
from jondo._library.identity import Identity
from jondo._library.outputs import Output, outputs_of
from jondo._library.record import Record
from jondo._library.store import Store, document_key
from jondo._transcription import load_input
from jondo._transcription.fit import doubts_of_notes


def is_sound(it: Identity) -> bool:
    """As against a note file or a result. By its name, since it may be gone."""
    return bare_name(it.path) == it.path.name


def _join(item: Item, record: Record, outputs: list[Output]) -> None:
    """Make it one with the results that lie under its name."""
    [owner, *_] = record.owners(item.input.stem)
    item.key = next((it.document for it in outputs if it.document), None)
    # The folder may have moved, together with its recordings.
    tails = [Path(*owner.path.parts[-count:]) for count in range(1, len(owner.path.parts))]
    roots = (record.folder, record.folder.absolute().parent)
    places = [owner.path, *(root / tail for root in roots for tail in tails)]
    found = (it for it in map(Identity.of, places) if it.content == owner.content)
    item.recording = next(found, Identity(owner.path, owner.content))


def _are_its_notes(notes: Result, path: Path, store: Store, key: str | None) -> bool:
    """They must fit the singing, and must not take the place of work from anywhere else."""
    if (stored := store.document(key) if key else None) is None:
        return False
    document, state = stored
    if state.is_pinned and str(path) not in state.given_files.get("notes", ()):
        return False
    rows = rows_of(notes.notes)
    doubts = doubts_of_notes("", rows, document.pitch.hz, notes.excerpt)
    return notes.duration <= document.duration + LATE_S and not any(doubts)


def _link(item: Item, record: Record, options: dict[str, Any]) -> None:
    outputs = [it for it in outputs_of(record, item.input.stem).values() if it.exists]
    made = [it for it in outputs if it.history]
    if own := [it for it in made if os.path.samefile(it.path, item.file.path)]:  # noqa: PTH121
        _join(item, record, own)
        return
    saved = load_input(item.input.path, options)
    owners = record.owners(item.input.stem)
    key = next((it.document for it in made if it.document), None)
    if saved.source is None:
        is_beside = any(os.path.samefile(it.path, item.file.path) for it in outputs)  # noqa: PTH121
        if owners and is_sound(owners[0]):
            if _are_its_notes(saved, item.input.path, Store(record.folder), key) or (
                is_beside and any(it.format == "html" for it in made)
            ):
                _join(item, record, made)
            else:
                item.remarks.append(
                    f"{item.input.given}: is taken by itself; --notes would make it the notes of "
                    f"{owners[0].path}"
                )
        return
    digest = saved._recording.sha256 if saved._recording else None
    item.key = document_key(digest, saved.options.get("stream")) if digest else None
    if saved.source.is_file() and not is_replaced(saved):
        item.recording = Identity.of(saved.source)
    elif owners and (
        key == item.key if digest and key else owners[0].path.name == saved.source.name
    ):
        _join(item, record, made)


def link(item: Item, record: Record, options: dict[str, Any]) -> None:
    # Its job will say what is wrong.
    with suppress(JondoError, OSError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        _link(item, record, options)
