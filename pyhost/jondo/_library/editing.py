"""A document in memory, into which a person's edits are taken one after another."""

import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from jondo._base.digest import data_digest
from jondo._base.errors import FormatError
from jondo._document.form_work import has_own_form, with_form
from jondo._document.key import chosen_key, with_key_found, with_typed_key
from jondo._document.merge import as_stated, changed_parts, differing_notes, merge
from jondo._document.notes import changed_stretches, lengthened
from jondo._document.result import Result
from jondo._document.spans import Interval, overlapping
from jondo._document.work import is_whole, loses_work, overlaid, overruled, redrafted
from jondo._formats import load
from jondo._formats.common import clock
from jondo._library.outputs import Output
from jondo._library.pending import Pending
from jondo._library.reading import read_export
from jondo._library.saved_results import (
    draft_settings,
    is_of_recording,
    times_of_changed_hz,
    with_new_notes_marked,
    without_newly_marked,
)
from jondo._library.store import (
    REVISION,
    SAVES,
    State,
    Store,
    revision_of,
    without_folder_keys,
)

_MOST_TIMES = 3  # in a message

Decode = Callable[[Result], Result]  # drafts notes from a document's own curve


class OtherRecordingError(FormatError):
    pass


@dataclass(frozen=True)
class Taken:
    """A file whose edits are now in the document."""

    pending: Pending
    snapshot: Result


def _retouched(old: Result, new: Result) -> list[float]:
    """The times of the edits of single notes that `new` has changed again."""
    edits = replace(old, checked=[], _layers={})
    return overruled(edits, new)


def _nearest_reading(
    output: Output, snapshots: list[Result], last_save: Result | None
) -> tuple[Result, Result]:
    """A killed run may or may not have replaced the file. It is an edit of the nearer snapshot."""
    readings, errors = [], []
    for snapshot in snapshots:
        try:
            said = read_export(output.path, output.format, snapshot, last_save=last_save)
            readings.append((snapshot, said))
        except FormatError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    return min(readings, key=lambda it: len(differing_notes(*it) + differing_notes(*it[::-1])))


class OpenDocument:
    def __init__(
        self, store: Store, key: str, result: Result, state: State, decode: Decode | None
    ) -> None:
        """With no `decode`, there is no recording to be heard."""
        self.result, self.state = result, state
        self._store, self._key, self._decode = store, key, decode
        self.replaced: list[Result] = []  # earlier states whose work is no longer whole
        self.snapshots: dict[str, Result] = {}  # new ones, by identifier
        self.taken: dict[str, Taken] = {}  # by file
        self.refusals: dict[str, FormatError] = {}  # by file
        self.remarks: list[str] = []
        self.warnings: list[str] = []

    @property
    def is_pinned(self) -> bool:
        return self.state.is_pinned or self.result.corrected

    def remember(self, snapshot: Result) -> str:
        identifier = data_digest(self._key, revision_of(snapshot))[:32]
        self.snapshots[identifier] = snapshot
        return identifier

    def snapshot(self, identifier: object) -> Result | None:
        return self.snapshots.get(str(identifier)) or self._store.snapshot(identifier)

    def replace(self, result: Result, *, keep: bool = False) -> None:
        """The present state goes to the history if the new one lacks any of its work."""
        if keep or loses_work(self.result, result):
            self.replaced.append(self.result)
        place = {"source": self.result.source, "_recording": self.result._recording}
        self.result = replace(without_folder_keys(result), **place)  # type: ignore[arg-type]

    def _warn_of_overruling(self, path: Path, what: str, conflicts: Sequence[float]) -> None:
        if conflicts:
            times = ", ".join(map(clock, conflicts[:_MOST_TIMES]))
            more = f" and {len(conflicts) - _MOST_TIMES} more" * (len(conflicts) > _MOST_TIMES)
            self.warnings.append(
                f"{path}: changes {what} that an earlier edit had changed, at {times}{more}: "
                "this later one counts"
            )

    def edit(
        self, result: Result, path: Path, parts: Sequence[str], conflicts: Sequence[float]
    ) -> None:
        """Replace the document, and write down that a person's file did so."""
        self._warn_of_overruling(path, "notes", conflicts)
        now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
        entry = {"file": path.name, "time": now, "changed": list(parts)}
        self.replace(replace(result, _edits=[*(self.result._edits or result._edits), entry]))

    def redraft(self, within: Sequence[Interval] | None, path: Path) -> None:
        """Find the notes again in a curve that has changed."""
        if self._decode is None:
            self.warnings.append(f"{path}: its curve gives no new notes without the recording")
        else:
            self.replace(redrafted(self.result, self._decode(self.result), within))

    def merge(
        self,
        path: Path,
        before: Result,
        after: Result,
        *,
        has_key: bool = False,
        is_resaved: bool = False,
        is_marked: bool = False,
    ) -> list[str]:
        """Take in the difference, and say which parts it has.

        `is_resaved`: the person saved `before` too. A file that jondo wrote may instead have been
        replaced by an older copy, such as a spreadsheet that stayed open, which undoes edits.
        """
        parts = changed_parts(before, as_stated(before, after))
        old = self.result
        document = old if old._has_curve else lengthened(old, after.duration)
        merged = merge(document, *map(without_folder_keys, (before, after)), is_marked=is_marked)
        result = merged.document
        if not changed_parts(old, result):
            if result._other_keys != old._other_keys:
                self.replace(result)
            return parts
        self._warn_of_overruling(path, "verses, lines or words", merged.form_conflicts)
        conflicts = merged.conflicts or ([] if is_resaved else _retouched(old, result))
        self.edit(result if has_key else with_key_found(result), path, parts, conflicts)
        if "pitch" in parts and "notes" not in parts:
            mended = changed_stretches(old.pitch.hz, result.pitch.hz)
            phrases = [it for it in (*old.phrases, *result.phrases) if overlapping(mended, *it)]
            self.redraft([*mended, *phrases], path)
        return parts

    def adopt(self, path: Path, saved: Result) -> list[str]:
        """Take a whole result in place of the document, or of the part that it spans."""
        result = overlaid(self.result, saved)
        return self._adopt(path, result, saved)

    def _adopt(self, path: Path, result: Result, saved: Result) -> list[str]:
        # Verses and lines that were only found from other notes are no edit.
        said = result if has_own_form(result) else with_form(result, self.result._layers)
        if parts := changed_parts(self.result, said):
            self.state.settings = ""  # The draft is now the saved result's.
        if not (saved.corrected or chosen_key(saved)):
            self.replace(result)
        elif parts or not self.result.corrected:
            self.edit(result, path, parts or ["notes"], overruled(self.result, result))
        return parts

    def _join(self, path: Path, saved: Result) -> list[str]:
        """For a result that was not made from this document: the work of both counts."""
        if saved.corrected and is_whole(saved):
            saved = with_typed_key(saved, None if saved.notes is self.result.notes else self.result)
        if not self.result.corrected:
            return self.adopt(path, saved)
        draft = redrafted(self.result, overlaid(self.result, saved))
        result = redrafted(saved, draft if saved.corrected else self.result)
        return self._adopt(path, result, saved)

    def _lineage(self, path: Path, saved: Result) -> list[str]:
        """The ids of the editor's saves that led to it, its own last; or else one for its path."""
        if isinstance(saves := saved._other_keys.get(SAVES), list) and saves:
            return list(map(str, saves))
        with suppress(ValueError):  # Windows has no path from one drive to another
            path = Path(os.path.relpath(path, self._store.history))
        return [data_digest(saved._other_keys.get(REVISION), path)[:16]]

    def take_result(self, path: Path, saved: Result, earlier: Result | None = None) -> list[str]:
        """`earlier` is what the file at that path held before, if that is known."""
        lineage, saves = self._lineage(path, saved), self.state.saves
        if saves.get(lineage[-1]) == "":  # A later save of the same work has been taken in.
            return []
        last_save = self.snapshot(next((saves[it] for it in lineage[::-1] if saves.get(it)), None))
        written = self.snapshot(saved._other_keys.get(REVISION))
        marks = (REVISION, SAVES)
        if (
            written
            and earlier
            and all(earlier._other_keys.get(it) == saved._other_keys.get(it) for it in marks)
        ):
            last_save = earlier  # The record knows the file, also after a renaming.
        before = (last_save or written) if written or saved.corrected else earlier
        if before is None or draft_settings(before) != draft_settings(saved):
            parts = self._join(path, saved)
        else:
            is_mended = "pitch" in changed_parts(before, saved)
            # The editor marks a person's notes, and so tells them from those that it decodes.
            is_editors = SAVES in saved._other_keys and lineage[-1] not in saves
            after = saved if is_mended or is_editors else with_new_notes_marked(saved, before)
            if times := [] if is_mended else times_of_changed_hz(before, saved):
                self.warnings.append(
                    f"{path}: hz is measured, so the note at {clock(times[0])} stays: change midi"
                )
            is_resaved = before is last_save and before != written
            before = without_newly_marked(before, after)
            parts = self.merge(
                path, before, after, has_key=True, is_resaved=is_resaved, is_marked=is_editors
            )
        self.state.saves = dict.fromkeys(lineage, "") | saves
        self.state.saves[lineage[-1]] = self.remember(replace(saved, curves={}))
        return parts

    def load_saved(self, path: Path) -> Result:
        """A JSON result, which must be of this document's recording."""
        saved = load(path)
        if not is_of_recording(saved, self.result):
            raise OtherRecordingError(f"{path}: it is the result of another recording")
        return saved

    def _take_json(self, pending: Pending, earlier: Result | None) -> tuple[Result, list[str]]:
        output = pending.output
        saved = self.load_saved(output.path)
        if pending.is_copy and not (saved._recording and saved._recording.sha256):
            raise FormatError(
                f"{output.path}: it does not say which recording it is of: give it to --notes"
            )
        if earlier and any(row.digest == output.digest for row in output.history):  # put back
            return saved, self.merge(output.path, earlier, saved, has_key=True)
        parts = self.take_result(output.path, saved, earlier)
        self.state.is_pinned |= bool(parts) and is_whole(saved)
        return saved, parts

    def _take(self, pending: Pending) -> tuple[Result, list[str]]:
        output = pending.output
        snapshots = [it for row in pending.rows if (it := self.snapshot(row.snapshot))]
        if output.format == "json":
            return self._take_json(pending, next(iter(snapshots), None))
        if not snapshots:
            raise FormatError(f"{output.path}: what it held before is lost: give it to --notes")
        last_save = self.snapshot(row.snapshot) if (row := output.last_save) else None
        before, after = _nearest_reading(output, snapshots, last_save)
        is_resaved = pending.rows[0].is_persons
        return after, self.merge(output.path, before, after, is_resaved=is_resaved, is_marked=True)

    def record(self, pending: Pending, snapshot: Result) -> None:
        """Note that a file has been read, so that its next edit is a difference from this."""
        if pending.is_copy:
            self.state.seen.append(pending.output.digest or "")
        else:
            self.taken[pending.output.file] = Taken(pending, replace(snapshot, curves={}))

    def refuse(self, output: Output, error: FormatError) -> None:
        self.refusals[output.file] = error
        cause = str(error).removeprefix(str(output.path)).lstrip(",: ")
        fate = "has been edited, so it is kept, but " if output.history else ""
        self.warnings.append(f"{output.path}: {fate}is not used: {cause}")

    def report(self, path: Path, parts: Sequence[str]) -> None:
        what = f"has been edited ({', '.join(parts)}), and the other formats follow it"
        self.remarks.append(f"{path}: {what if parts else 'was saved with no new correction'}")

    def take(self, files: Sequence[Pending]) -> None:
        """In the order in which they were saved, so that the later counts."""
        for pending in sorted(files, key=lambda it: it.output.modified_ns):
            path = pending.output.path
            try:
                snapshot, parts = self._take(pending)
            except FormatError as error:
                if not (pending.is_copy and isinstance(error, OtherRecordingError)):
                    self.refuse(pending.output, error)
                continue
            self.record(pending, snapshot)
            self.report(path, parts)
