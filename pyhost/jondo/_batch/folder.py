"""The output folder: what each input still needs there, and putting it in place."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from jondo._base.atomic import part_beside, writing
from jondo._base.digest import data_digest, digest_of, recording_digest
from jondo._base.errors import JondoError, OutputError
from jondo._batch import recipe
from jondo._batch.delivery import Delivery, DocumentChangedError, leftovers
from jondo._batch.item import Item, Job
from jondo._batch.job import Made
from jondo._batch.linking import is_sound, link
from jondo._batch.lyrics import LYRICS, Texts
from jondo._batch.request import Request
from jondo._batch.update import needs_draft
from jondo._library.database import RecordError
from jondo._library.identity import Identity
from jondo._library.names import choose_names
from jondo._library.outputs import EDITABLE, Output, outputs_of
from jondo._library.pending import NumberedCopies, Pending, pending_in
from jondo._library.record import Record
from jondo._library.renames import Renames, was_renamed
from jondo._library.store import State, Store, document_key, is_by_name, key_by_name
from jondo._library.walk import Input
from jondo._render import FORMATS


def _inode(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


def _can_hear(item: Item) -> bool:
    return not item.is_result or (is_sound(item.recording) and bool(item.recording.size))


class Folder:
    def __init__(self, record: Record, request: Request, inputs: list[Input]) -> None:
        self._record, self._request = record, request
        self._store = Store(record.folder)
        self._root = record.folder.absolute()
        self.parent_part = part_beside(self._root / "store")
        self._copies = NumberedCopies(self._root)
        files = {it: Identity.of(it.path) for it in inputs}
        items = {it: Item(it, file, file, it.is_result) for it, file in files.items()}
        self.items = list(items.values())
        for item in (it for it in self.items if it.is_result):
            link(item, record, request.options)
        read = [path for it in self.items for path in (it.file.path, it.recording.path)]
        self._inputs = {_inode(path) for path in (*read, *request.given)}
        names = choose_names(
            inputs,
            lambda it, name: self._rival(items[it], name),
            lambda it, name: any(map(items[it].recording.is_same_recording, record.owners(name))),
        )
        self._renames = Renames(record, names.values())
        self._listed: dict[str, dict[str, Output]] = {}  # by name, for as long as it plans
        for it, name in names.items():
            items[it].name = name
        for item in self.items:
            with suppress(OSError):
                item.key = self._key(item, self._names_of(item))
        self._keys = {it.key: it for it in self.items if it.key}

    def _names_of(self, item: Item) -> list[str]:
        return [*self._renames.other_names(item.recording, item.name), item.name]

    def _rival(self, item: Item, name: str) -> Path | None:
        ours = item.recording
        for owner in self._record.owners(name):
            is_ours = owner.is_same_recording(ours) or was_renamed(owner, ours)
            if not is_ours and (is_sound(owner) or not is_sound(ours)):
                return owner.path
        return None

    def _outputs(self, name: str) -> dict[str, Output]:
        if name not in self._listed:
            outputs = outputs_of(self._record, name)
            self._listed[name] = {
                k: replace(it, path=self._root / it.file) for k, it in outputs.items()
            }
        return self._listed[name]

    def _stamp(self, item: Item) -> str:
        """While this stays the same, the recording is not read again to know it."""
        it = item.recording
        return data_digest(it.content, it.modified_ns, it.path.name, self._request.analysis.stream)

    def _key(self, item: Item, names: list[str]) -> str | None:
        """None for a recording that the folder has no document of, as far as the record knows."""
        if item.key or not _can_hear(item):
            return item.key or key_by_name(item.name)
        if key := self._record.document_key(self._stamp(item)):
            return key
        content = item.recording.content
        rows = [
            it.history[0] for name in names for it in self._outputs(name).values() if it.history
        ]
        keys = [
            key for row in rows if row.content == content and (key := row.summary.get("document"))
        ]
        if not keys:
            return None
        if by_name := next(filter(is_by_name, keys), None):  # made while the recording was away
            return str(by_name)
        digest = recording_digest(item.recording.path)
        return digest and document_key(digest, self._request.analysis.stream)

    def _note_move(self, item: Item) -> None:
        """So that the next run knows the recording at once, also if it is then renamed."""
        recording = item.recording
        moved = [
            it.path
            for it in self._record.owners(item.name)
            if it.path != recording.path and it.is_same_recording(recording)
        ]
        is_new = (
            item.key and not item.is_result and not self._record.document_key(self._stamp(item))
        )
        if moved or is_new:
            with suppress(OutputError), self._record.locked():
                for path in set(moved):
                    self._record.move_owner(item.name, path, recording.path)
                self._note_key(item)

    def _note_key(self, item: Item) -> None:
        if item.key and not item.is_result:
            self._record.set_document_key(self._stamp(item), item.key)

    def _legacy(self, item: Item, names: list[str]) -> dict[str, dict[str, Output]]:
        def is_its(name: str) -> bool:
            rows = [it.history[0] for it in self._outputs(name).values() if it.is_legacy]
            owners = self._record.owners(name) if rows else []
            is_alike = all(row.content == item.recording.content for row in rows)
            # A copy that is still there has its own turn.
            return is_alike and any(
                it.is_same_recording(item.recording) or not os.path.lexists(it.path)
                for it in owners
            )

        return {name: self._outputs(name) for name in names if is_its(name)}

    def _pending(self, item: Item, names: list[str], state: State | None) -> list[Pending]:
        pending = [it for name in names for it in pending_in(self._outputs(name), name, item.key)]
        pending = [it for it in pending if it.rows or it.name == item.name]
        copies = self._copies.of(item.name)
        # A page that stayed open saves under the name that it had before a renaming.
        for name in sorted({*(state.names if state else ()), *names} - {item.name}):
            copies += [it for it in self._copies.of(name) if it.format == "json"]
            plain = self._outputs(name)["json"]
            copies += [plain] * plain.is_foreign
        for copy in copies:
            is_seen = state is not None and copy.digest in state.seen
            if is_seen or _inode(copy.path) in self._inputs or self._record.written(copy.file):
                continue
            if copy.format == "json":
                pending.append(Pending(copy, item.name, [], is_copy=True))
            else:
                item.warnings.append(f"{copy.path}: is not used; --notes would use its notes")
        return pending

    def _warn_of_given(self, item: Item, state: State, texts: Texts) -> None:
        """A file from outside the folder is read only when it is named."""
        own = {_inode(it.path) for it in self._outputs(item.name).values() if it.history}
        for part, (path, digest) in state.given_files.items():
            with suppress(OSError):
                is_read = _inode(Path(path)) in self._inputs | own
                is_read |= part == LYRICS and bool(texts.given or texts.is_due(state))
                if not is_read and digest_of(Path(path)) not in (None, digest):
                    item.warnings.append(
                        f"{path}: has changed since it was given, and the change is not used: "
                        "give it again"
                    )

    def _is_done(self, item: Item, output: Output, state: State) -> bool:
        if output.is_changed:
            item.summary = item.summary or output.history[0].summary
            return True
        request = self._request
        wanted = request.recipe(output.format, state.revision, request.view, item.recording.path)
        if not (output.written and output.written.recipe == wanted):
            return False
        item.summary = output.written.summary
        return True

    def _fate(self, output: Output) -> str:
        """Of an edit that its own item does not take in."""
        if output.format not in EDITABLE:
            return "is not used: it cannot be read back"
        if other := self._keys.get(output.document or ""):
            return f"it is a correction of what is now {other.input.given}: run again"
        return (
            "is not used: the recording has changed. If it is the same singing, give it to --notes"
        )

    def _asked(self, item: Item, is_read: set[str]) -> list[Output]:
        """The outputs that may be written. `is_read` has the files whose edits will be taken in."""
        asked = []
        for output in self._outputs(item.name).values():
            is_asked = output.format in self._request.formats
            try:
                if is_asked and _inode(output.path) in self._inputs:
                    item.warnings.append(f"{output.path}: is an input, so it is kept")
                    continue
                is_unused = output.is_changed and output.file not in is_read
            except OutputError as error:
                item.errors += [str(error)] * is_asked
                continue
            is_replaced = is_asked and self._request.force
            if is_unused and not is_replaced and (is_asked or output.format in EDITABLE):
                item.warnings.append(
                    f"{output.path}: has been edited, so it is kept, but {self._fate(output)}"
                )
            asked += [output] * is_asked
        return sorted(asked, key=lambda it: self._request.formats.index(it.format))

    def _plan(self, item: Item) -> Job | None:
        request = self._request
        texts = Texts.of(item.input, request.lyrics)
        if not item.is_result and (old := self._renames.follow(item.recording, item.name)):
            self._listed.clear()
            # Results whose name differed only in case were not among its own until now.
            item.key = self._key(item, self._names_of(item))
            item.remarks.append(
                f"{item.input.given}: was renamed, so its results go from {old} to {item.name}"
            )
        names = self._names_of(item)
        self._note_move(item)
        state = self._store.state(item.key) if item.key else None
        if state and state.given_files and not (request.force or request.given):
            self._warn_of_given(item, state, texts)
        legacy, pending = self._legacy(item, names), self._pending(item, names, state)
        is_read = {it.output.file for it in pending}
        is_read |= {it[format].file for it in legacy.values() for format in EDITABLE}
        asked = self._asked(item, is_read)
        has_input = item.is_result or request.given or request.force or pending or legacy
        is_current = state and not (
            has_input or request.lyrics or texts.is_due(state) or needs_draft(request, state)
        )
        if state and is_current and all(self._is_done(item, it, state) for it in asked):
            return None
        if not asked and item.errors:
            return None
        item.parts = {it.format: part_beside(it.path) for it in asked}
        return Job(
            folder=self._root,
            name=item.name,
            key=item.key,
            recording=item.recording.path,
            can_hear=_can_hear(item),
            result=item.input.path if item.is_result else None,
            request=request,
            texts=texts,
            outputs=self._outputs(item.name),
            pending=pending,
            legacy=legacy,
            parts=item.parts,
            parent_part=self.parent_part,
            build=recipe.build(),
        )

    def plan(self, item: Item, *, afresh: bool = False) -> Job | None:
        """None if the item needs nothing. `afresh` looks at the folder's files again."""
        if afresh:
            self._listed.clear()
        try:
            with writing(self._record.folder / item.name):
                job = self._plan(item)
        except RecordError:
            raise
        except JondoError as error:
            item.errors.append(str(error))
            item.parts, job = {}, None
        item.is_waiting = job is not None
        return job

    def deliver(self, item: Item, made: Made) -> None:
        """Raises DocumentChangedError, with nothing done, if the job must be done again."""
        item.key = made.key
        delivery = Delivery(self._record, item, made, force=self._request.force)
        try:
            with self._record.locked():
                if rival := self._rival(item, item.name):
                    raise OutputError(f"{rival} has just taken its name: run again")
                self._note_key(item)
                delivery.run(self._keys)
            with suppress(OutputError), self._record.locked():  # The files are whole without it.
                delivery.finish(self._renames.other_names(item.recording, item.name))
        except DocumentChangedError:
            raise
        except OutputError as error:
            item.errors.append(f"{item.input.given}: {error}")
        finally:
            made.discard_parts()
        for format, message in made.errors.items():
            path = self._record.folder / (item.name + FORMATS[format].suffix)
            item.errors.append(message.replace(str(item.parts[format]), str(path)))
        with suppress(OutputError):
            unasked = [
                it
                for it in (outputs_of(self._record, item.name).values() if item.written else ())
                if it.format not in self._request.formats
                and it.exists
                and _inode(it.path) not in self._inputs
            ]
            item.warnings += leftovers(unasked, made)
