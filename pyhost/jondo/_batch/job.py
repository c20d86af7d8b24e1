"""One input's work, wherever it runs. It writes parts; only the run itself gives them names."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from jondo._base.atomic import discard, part_under, writing
from jondo._base.digest import data_digest, digest_of
from jondo._base.errors import FormatError, JondoError
from jondo._batch import recipe
from jondo._batch.item import Job
from jondo._batch.update import Update, noting_warnings
from jondo._document.excerpt import part_of
from jondo._document.key import with_key
from jondo._document.merge import changed_parts
from jondo._document.result import Result
from jondo._library.editing import Taken
from jondo._library.form_reading import shows_form
from jondo._library.outputs import EDITABLE, Output
from jondo._library.pending import SAVED_BY_THE_PAGE, Pending
from jondo._library.reading import read_export
from jondo._library.record import Written
from jondo._library.release_0_1 import is_of_0_1
from jondo._library.store import REVISION, State, Store, revision_of, with_keys
from jondo._library.summary import Summary, summarise
from jondo._render import FORMATS, save
from jondo._transcription.arguments import Progress, check_excerpt


class ReadFile(NamedTuple):
    """A file that a job has read, and its new row for the record."""

    name: str
    file: str
    row: Written
    known: str | None  # the digest in its latest row, when the job began

    @classmethod
    def of(cls, name: str, output: Output, row: Written) -> "ReadFile":
        return cls(name, output.file, row, output.history[0].digest if output.history else None)


@dataclass
class Made:
    key: str
    state: State
    read_revision: str | None  # of the document that the job started from
    summary: Summary = field(default_factory=dict)
    # Parts that wait for a place in the store.
    document: Path | None = None
    replaced: list[Path] = field(default_factory=list)
    snapshots: dict[str, Path] = field(default_factory=dict)  # by identifier
    read: list[ReadFile] = field(default_factory=list)
    exports: dict[str, Written] = field(default_factory=dict)  # by format: their new rows
    errors: dict[str, str] = field(default_factory=dict)  # by format
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def discard_parts(self) -> None:
        for part in filter(None, (self.document, *self.replaced, *self.snapshots.values())):
            discard(part)


class _Export:
    """Writes what an updated document still lacks."""

    def __init__(self, job: Job, update: Update) -> None:
        self._job, self._update, self._document = job, update, update.document
        result, stored = self._document.result, update.stored
        is_same = stored and all(
            value is getattr(stored[0], name)
            or (name in ("notes", "_layers") and value == getattr(stored[0], name))
            for name, value in vars(result).items()
            if name not in ("source", "_recording")
        )
        revision = stored[1].revision if stored and is_same else revision_of(result)
        state = replace(self._document.state, revision=revision, is_pinned=self._document.is_pinned)
        state.names = sorted({*state.names, job.name})
        self._identifier = data_digest(update.key, revision, update.view)[:32]
        self._view = with_keys(self._as_asked(result), **{REVISION: self._identifier})
        summary = summarise(self._view) | {
            "warning": state.warning,
            "corrected": int(result.corrected),
        }
        self.made = Made(update.key, state, stored[1].revision if stored else None, summary)

    def _as_asked(self, result: Result) -> Result:
        view = self._update.view
        start, end = check_excerpt(view.get("start"), view.get("end"))
        name = str(self._job.result or self._job.recording)
        result = with_key(result, view.get("tonic"), view.get("mode"))
        return part_of(name, result, start, end, view.get("verse"))

    def _row(self, digest: str | None, recipe: str, summary: Summary, **marks: object) -> Written:
        return Written(digest or "", recipe, summary | {"document": self.made.key} | marks)

    def _recipe(self, format: str) -> str:
        job = self._job
        return job.request.recipe(
            format, self.made.state.revision, self._update.view, job.recording
        )

    def _agrees(self, format: str, said: Result) -> bool:
        """Whether a person's file says all that a new one would, so that it can stay as it is."""
        if any(self._job.request.switches[switch] for switch in FORMATS[format].switches):
            return False
        if format == "json" and said.excerpt != self._view.excerpt:
            return False
        if not shows_form(format, said, self._view):
            return False
        said = replace(said, options=self._view.options)
        return not set(changed_parts(self._view, said)) & set(EDITABLE[format])

    def _read_foreign(self) -> None:
        """A file that says what the document says, as the app's CSV does, is one of its exports."""
        document = self._document
        for output in (self._job.outputs[format] for format in EDITABLE if format != "json"):
            if output.is_foreign and output.file not in document.taken:
                with suppress(FormatError), noting_warnings([]):
                    said = read_export(output.path, output.format, self._view, is_its_own=False)
                    if not changed_parts(self._view, said):
                        document.record(Pending(output, self._job.name, []), said)

    def _note_read(self, taken: Taken, recipe: str = "") -> None:
        output, snapshot = taken.pending.output, taken.snapshot
        summary = self.made.summary if recipe else summarise(snapshot)
        marks = {"snapshot": self._document.remember(snapshot), "saved_by_person": True}
        row = self._row(output.digest, recipe, summary, **marks)
        self.made.read.append(ReadFile.of(taken.pending.name, output, row))

    def _note_old_exports(self) -> None:
        for old in self._update.old_exports:
            row = old.output.row
            snapshot = old.snapshot or self._document.result
            # 0.1.0 did not record whether a file was made from a person's curve.
            is_doubtful = is_of_0_1(row) and old.output.format in EDITABLE
            marks: Summary = {"keep": row.holds_work or is_doubtful, "origin": {}, "made_ns": 0}
            marks["snapshot"] = self._document.remember(replace(snapshot, curves={}))
            summary = (summarise(old.snapshot) if old.snapshot else {}) | row.summary
            row = self._row(row.digest, "", summary, **marks)
            self.made.read.append(ReadFile.of(old.name, old.output, row))

    def _needs(self, output: Output) -> bool:
        row, taken = output.written, self._document.taken.get(output.file)
        wanted = self._recipe(output.format)
        if self._job.request.force or not output.exists:
            return True
        if not taken and row and row.is_persons and row.recipe != wanted:
            snapshot = self._document.snapshot(row.snapshot)
            taken = Taken(Pending(output, self._job.name, []), snapshot) if snapshot else None
        if taken and self._agrees(output.format, taken.snapshot):
            self._note_read(taken, wanted)
            return False
        return bool(taken) or output.is_foreign or (row is not None and row.recipe != wanted)

    def _write(self, format: str, part: Path) -> None:
        job = self._job
        try:
            with writing(part.parent):
                part.parent.mkdir(parents=True, exist_ok=True)
            save(self._view, part, format, **job.request.switches)
        except JondoError as error:
            self.made.errors[format] = str(error)
            return
        marks: dict[str, object] = {"snapshot": self._identifier}
        if format == "html":  # Files that were there before the page are not its downloads.
            others = (job.outputs[it] for it in SAVED_BY_THE_PAGE)
            marks["beside"] = [it.digest for it in others if it.is_foreign]
        row = self._row(digest_of(part), self._recipe(format), self.made.summary, **marks)
        self.made.exports[format] = row
        if format in (*EDITABLE, "html"):
            self._document.snapshots[self._identifier] = replace(self._view, curves={})

    def _stage(self) -> None:
        made, document, stored = self.made, self._document, self._update.stored
        store, parent = Store(self._job.folder), self._job.parent_part
        if not stored or (stored[1], stored[0].source) != (made.state, document.result.source):
            made.document = part_under(parent)
            store.write(document.result, made.document, made.state)
        for result in document.replaced:
            made.replaced.append(part_under(parent))
            store.write(result, made.replaced[-1])
        for identifier, snapshot in document.snapshots.items():
            made.snapshots[identifier] = part_under(parent)
            store.write(replace(snapshot, source=None), made.snapshots[identifier])

    def run(self) -> None:
        self._note_old_exports()
        self._read_foreign()
        for taken in self._document.taken.values():
            self._note_read(taken)
        for format, part in self._job.parts.items():
            if self._needs(self._job.outputs[format]):
                self._write(format, part)
        self._stage()


def do_job(name: Path, job: Job, threads: int, progress: Progress | None = None) -> Made:
    """`name` is the input's, for messages."""
    if job.build != recipe.build():
        raise JondoError(f"{name}: its worker has another version of jondo, or other weights")
    update = Update(job, threads, progress)
    export = _Export(job, update)
    made = export.made
    made.remarks, made.warnings = update.document.remarks, update.warnings
    try:
        with noting_warnings(made.warnings):
            export.run()
    except BaseException:
        made.discard_parts()
        raise
    return made
