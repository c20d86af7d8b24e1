"""For those who only read a folder: the document behind an export, with every edit in it."""

import os
import warnings
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from jondo._audio import Warn
from jondo._base.errors import JondoError
from jondo._base.spelling import key_name
from jondo._document.excerpt import cut
from jondo._document.key import chosen_key, with_key
from jondo._document.result import Result
from jondo._document.work import is_whole, protected
from jondo._formats import load
from jondo._library import record
from jondo._library.editing import OpenDocument
from jondo._library.outputs import EDITABLE, Output, outputs_of
from jondo._library.pending import Pending, pending_in
from jondo._library.saved_results import is_of_recording
from jondo._library.store import Store
from jondo._library.summary import summarise
from jondo._render import FORMATS


@dataclass(frozen=True)
class Current:
    result: Result  # as far as the exports and a person's work span it
    path: Path  # the export that has it most nearly: the one last edited, or else the fullest
    exports: list[Path]  # all that it stands for
    stored: Path  # the document's own file


def outputs_beside(path: Path) -> tuple[Path, str, dict[str, Output]] | None:
    """The folder, the name and the outputs, where `jondo transcribe` wrote under that name."""
    path = Path(os.path.realpath(path.parent), path.name)
    suffix = next((it.suffix for it in FORMATS.values() if path.name.endswith(it.suffix)), "")
    for folder in path.parents if suffix else ():
        if os.path.isfile(folder / record.NAME):  # noqa: PTH113 (Path.is_file can raise)
            name = path.relative_to(folder).as_posix().removesuffix(suffix)
            with suppress(JondoError), closing(record.Record(folder)) as known:
                outputs = outputs_of(known, name)
                if any(it.history for it in outputs.values()):
                    return folder, name, outputs
    return None


def _in_asked_key(result: Result, last: record.Written, store: Store) -> Result:
    """`--tonic` and `--mode` are not in the document, but in the files that a run wrote."""
    is_alike = last.summary.get("key") == key_name(result.tonic, result.mode)
    if is_alike and len(result._layers["verses"]) < 2:  # spares reading the snapshot
        return result
    snapshot = store.snapshot(last.snapshot)
    return with_key(result, **chosen_key(snapshot)) if snapshot else result


def is_save_of(copy: Path, path: Path) -> bool:
    """Whether a numbered JSON is of the same recording as `path`, and was saved by a person."""
    if outputs_beside(copy):  # it has a recording of its own, with such a name
        return False
    with suppress(JondoError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        current = current_of(path, lambda _: None)
        saved, result = load(copy), current.result if current else load(path)
        return saved.source is not None and is_of_recording(saved, result)
    return False


def current_of(path: Path, warn: Warn, saves: Sequence[Path] = ()) -> Current | None:
    """None for a file that is no export of a document. Nothing is written.

    `saves` are numbered files beside it, such as "a (2).json", whose edits count too.
    """
    if (found := outputs_beside(path)) is None:
        return None
    folder, name, outputs = found
    made = [it for it in outputs.values() if it.exists and it.document]
    if not made:
        return None
    key, store = str(max(made, key=lambda it: it.history[0].order).document), Store(folder)
    if (stored := store.document(key)) is None:
        return None
    document = OpenDocument(store, key, *stored, decode=None)
    copies = (Output("json", Path(name).with_name(it.name).as_posix(), it, []) for it in saves)
    unseen = [
        Pending(it, name, [], is_copy=True) for it in copies if it.digest not in stored[1].seen
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        document.take([*pending_in(outputs, name, key), *unseen])
    made = [it for it in made if it.document == key]
    readable = [outputs[format] for format in EDITABLE]
    exports = [it for it in readable if it in made or it.file in document.taken]
    if not any(it.path.name == path.name for it in exports):
        return None
    for message in document.warnings:
        warn(message)
    # A person who corrects one verse has not seen the draft of the others.
    excerpts = [it.history[0].excerpt for it in made]
    excerpts += [it.snapshot.excerpt for it in document.taken.values()]
    excerpts += protected(document.result)
    starts, ends = zip(*excerpts, strict=True)
    part = cut(document.result, min(starts), max(ends) + 0.001)  # the record rounds a duration
    result = document.result if is_whole(part) else part
    if chosen_key(result) == chosen_key(stored[0]):  # or a person has chosen another since
        rows = (it.history[0] for it in made)
        result = _in_asked_key(result, max(rows, key=lambda it: it.order), store)
    digest = summarise(result)["notes_digest"]
    edited = [
        it.pending.output
        for it in document.taken.values()
        if document.result._edits != stored[0]._edits
    ]
    alike = [
        it for it in exports if it.written and it.written.summary.get("notes_digest") == digest
    ]
    nearest = next(
        it for it in (*reversed(edited), *alike, *exports) if it.format != "f0" or it is exports[0]
    )
    paths = [*(path.with_name(it.path.name) for it in exports), *saves]
    return Current(result, path.with_name(nearest.path.name), paths, store.document_path(key))
