"""Gives a job's parts their places in the folder. The record is locked meanwhile.

The order makes a kill harmless: the history, the snapshots, the document, the rows of the files
that were read, and last the exports. An edit that is read a second time changes nothing.
"""

from collections.abc import Collection, Iterator
from pathlib import Path

from jondo._base.atomic import place, writing
from jondo._base.errors import OutputError
from jondo._batch.item import Item
from jondo._batch.job import Made
from jondo._library.database import RecordError
from jondo._library.outputs import EDITABLE, Output, outputs_of, put
from jondo._library.record import Record, Written
from jondo._library.store import Store
from jondo._library.summary import Summary
from jondo._render import FORMATS

# Someone else's TextGrid seldom holds notes.
_NOTE_FILES = EDITABLE.keys() - {"json", "f0", "textgrid"}
_WITHOUT_FORM = ("csv", "f0", "wav")


class DocumentChangedError(OutputError):
    """Another job has corrected the document, or given it words, since this one read it."""


class Delivery:
    def __init__(self, record: Record, item: Item, made: Made, *, force: bool) -> None:
        self._record, self._item, self._made, self._force = record, item, made, force
        self._store = Store(record.folder)
        self._kept: list[Path] = []  # copies of people's files
        self._placed: dict[str, str] = {}  # by file: its new digest
        self._displaced: set[str] = set()  # keys of other documents whose exports were replaced

    def _store_document(self) -> None:
        item, made, store = self._item, self._made, self._store
        path, now = store.document_path(made.key), store.state(made.key)
        if made.document and now and (now.is_pinned or now.lyrics_beside):
            if self._force and now.is_pinned and made.read_revision is None:
                made.replaced.append(path)  # damaged, or new since the job began
            elif now.revision not in (made.read_revision, made.state.revision):
                raise DocumentChangedError("another run has just corrected it: run again")
        for part in made.replaced:
            kept = store.keep(part, item.name, ".json")
            item.remarks.append(f"{item.input.given}: its earlier corrections are kept in {kept}")
        made.replaced = [part for part in made.replaced if part != path]
        for identifier, part in made.snapshots.items():
            place(part, store.snapshot_path(identifier))
        if made.document:
            place(made.document, path)

    def _may_replace(self, output: Output, row: Written) -> bool:
        """Asked at the last moment: the user, or another run, may have been here since."""
        if self._force or output.digest in (None, row.digest):
            return True
        if output.is_foreign:
            raise OutputError(f"{output.path}: is not jondo's, so it is kept; --force replaces it")
        if output.is_changed:
            self._item.warnings.append(
                f"{output.path}: has been edited, so it is kept, but the other formats lack "
                "its changes: run again"
            )
        return not output.is_changed

    def _put(self, output: Output, row: Written) -> None:
        item, old = self._item, output.written
        if not self._may_replace(output, row):
            return
        # A person's file may hold more than jondo reads, such as a column of remarks.
        is_precious = (
            not old or old.is_persons or old.summary.get("keep") or old.summary.get("origin")
        )
        if is_precious and output.digest not in (None, row.digest):
            self._kept.append(
                self._store.keep(output.path, item.name, FORMATS[output.format].suffix)
            )
        if output.exists and output.document not in (None, self._made.key):
            self._displaced.add(str(output.document))
        put(self._record, item.parts[output.format], output, row, item.name, item.recording)
        self._placed[output.file] = row.digest
        item.written.append(output.path)

    def _put_all(self) -> None:
        item = self._item
        outputs = outputs_of(self._record, item.name)
        for format, row in self._made.exports.items():
            try:
                with writing(outputs[format].path):
                    self._put(outputs[format], row)
            except RecordError:
                raise
            except OutputError as error:
                item.errors.append(str(error))
        if self._kept:
            kept = ", ".join(map(str, self._kept))
            item.remarks.append(
                f"{item.input.given}: the files that it replaces are kept as {kept}"
            )

    def _keep_displaced(self) -> None:
        item, store = self._item, self._store
        for key in sorted(self._displaced):
            if (state := store.state(key)) and state.is_pinned:
                kept = store.keep(store.document_path(key), item.name, ".json")
                item.warnings.append(
                    f"{item.input.given}: the recording has changed, so its results lack the "
                    f"corrections of the old one. If it is the same singing, use --notes {kept}"
                )

    def finish(self, other_names: Collection[str]) -> None:
        """Note which files took their names, and delete the snapshots that they no longer need.

        `other_names` are those of the same recording's other results.
        """
        for file, digest in self._placed.items():
            self._record.mark_placed(file, digest)
        self._record.commit()
        unneeded: set[str] = set()
        needed = set(self._made.state.saves.values())
        for name in (self._item.name, *other_names):
            for output in outputs_of(self._record, name).values():
                # A page or a JSON may come back at any time, so their snapshots stay.
                live = output.history if output.format in ("json", "html") else output.possible_rows
                unneeded |= {row.snapshot for row in output.history}
                needed |= {row.snapshot for row in (*live, output.last_save) if row}
        self._store.prune(unneeded - needed - {""}, self._displaced)

    def run(self, in_use: Collection[str]) -> None:
        """`in_use` has the keys of the documents of the run's other recordings."""
        self._store_document()
        # A copy's job may have read the same file, and replaced it since.
        latest = {it.file: self._record.written(it.file)[:1] for it in self._made.read}
        for name, file, row, known in self._made.read:
            if any(it.digest not in (row.digest, known) for it in latest[file]):
                continue
            owners = [] if name == self._item.name else self._record.owners(name)
            self._record.add(file, row, name, next(iter(owners), self._item.recording))
        self._record.commit()
        self._put_all()
        self._displaced.difference_update(in_use)
        self._keep_displaced()


def _disagrees(format: str, old: Summary, new: Summary) -> bool:
    digest = "pitch_digest" if format == "f0" else "notes_digest"
    has_form = format not in _WITHOUT_FORM and "form_digest" in old
    return old.get(digest) != new[digest] or (has_form and old["form_digest"] != new["form_digest"])


def leftovers(others: list[Output], made: Made) -> Iterator[str]:
    """Warnings of files that a run leaves alone, and that disagree with what it has written."""
    outdated: list[Output] = []
    for output in others:
        if (row := output.written) and _disagrees(output.format, row.summary, made.summary):
            outdated.append(output)
        elif output.is_changed and output.format not in EDITABLE:
            yield f"{output.path}: has been edited, and the new files lack its changes"
        elif output.is_foreign and output.format in _NOTE_FILES:
            yield f"{output.path}: is not jondo's, so its notes are not used; --notes uses them"
    strays = [it for it in outdated if it.document != made.key and it.history[0].holds_work]
    if strays:
        yield (
            f"{', '.join(str(it.path) for it in strays)}: made from corrections that the new files "
            "lack, since the recording has changed; --notes would use them"
        )
    if outdated := [it for it in outdated if it not in strays]:
        yield (
            f"{', '.join(str(it.path) for it in outdated)}: left from an earlier run, with another "
            f"transcription; add -f {','.join(it.format for it in outdated)} to bring "
            f"{'them' if outdated[1:] else 'it'} up to date"
        )
