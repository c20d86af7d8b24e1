"""Takes the files that the command line names into a document: `--f0`, `--notes`, and notes
or a result in place of the recording."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path

import numpy as np

from jondo._base.digest import data_digest, digest_of
from jondo._batch import recipe
from jondo._batch.drafting import Drafter
from jondo._batch.item import Job
from jondo._core import FRAME_RATE
from jondo._document.excerpt import cut, verse_span
from jondo._document.form_merge import differs
from jondo._document.form_work import with_form, with_new_singing
from jondo._document.key import KEY_OPTIONS, with_key_found
from jondo._document.merge import changed_parts
from jondo._document.notes import cued, lengthened, rows_of, with_curve, with_notes_in
from jondo._document.result import Result
from jondo._document.spans import Interval, outside
from jondo._document.work import (
    is_whole,
    overlaid,
    overruled,
    redrafted,
    with_given,
    with_marks,
    with_notes_credited,
)
from jondo._formats.form_labels import LabelledForm
from jondo._formats.given_form import with_given_form, written_layers
from jondo._formats.given_notes import GivenNotes, check_notes
from jondo._library.editing import OpenDocument
from jondo._library.outputs import LAYERED, Output
from jondo._library.store import REVISION, Store
from jondo._transcription import load_input, with_given_notes
from jondo._transcription.arguments import Analysis, check_excerpt
from jondo._transcription.fit import doubts_of_notes


def _without_chosen_key(snapshot: Result) -> Result:
    """`--tonic` and `--mode` were flags of the run that wrote it, and no part of the document."""
    options = snapshot.options | dict.fromkeys(KEY_OPTIONS, "auto")
    return with_key_found(replace(snapshot, options=options))


def _has_other_notes(document: OpenDocument, part: Result) -> bool:
    """Whether the two differ in their notes, within the part's excerpt."""
    return "notes" in changed_parts(cut(document.result, *part.excerpt), part)


class GivenFiles:
    def __init__(self, job: Job, drafter: Drafter) -> None:
        self._job, self._drafter = job, drafter
        self._options = job.request.options
        self._part = check_excerpt(self._options.get("start"), self._options.get("end"))
        self.old_snapshots: dict[str, Result | None] = {}  # by file: an older release's have no row

    def _own(self, path: Path) -> Output | None:
        """The folder's export that lies at that path."""
        for output in self._job.outputs.values():
            with suppress(OSError):
                if output.history and output.path.samefile(path):
                    return output
        return None

    def _as_written(self, output: Output, document: OpenDocument) -> Result | None:
        return self.old_snapshots.get(output.file) or document.snapshot(output.row.snapshot)

    def _said_by(self, output: Output, document: OpenDocument) -> Result | None:
        """What one of the folder's exports holds, once its edits have been taken in."""
        if taken := document.taken.get(output.file):
            return taken.snapshot
        if output.is_changed and (refusal := document.refusals.get(output.file)):
            raise refusal
        return self._as_written(output, document) if output.written else None

    def find_verse(self, document: OpenDocument) -> None:
        """With `--verse`, a given file replaces only that verse of the document."""
        if self._job.request.given and (verse := self._options.get("verse")):
            name = str(self._job.result or self._job.recording)
            self._part = verse_span(name, document.result, verse)

    def _widened(self, first: float, last: float) -> dict[str, float | None]:
        """The run's excerpt, made wide enough that nothing of the given file is left out."""
        start, end = self._part
        return {"start": start and min(start, first), "end": end and max(end, last)}

    @cached_property
    def _curve_analysis(self) -> Analysis:
        analysis = self._drafter.analysis_with({"f0": self._options["f0"]})
        assert analysis.f0
        sung = np.flatnonzero(analysis.f0.hz) / FRAME_RATE
        excerpt = self._widened(sung.min(initial=math.inf), sung.max(initial=0) + 1 / FRAME_RATE)
        return replace(analysis, **excerpt)  # type: ignore[arg-type]

    @cached_property
    def _from_curve(self) -> Result:
        return self._drafter.run(self._curve_analysis)

    @cached_property
    def _notes(self) -> GivenNotes:
        tuning_hz = self._job.request.analysis.parameters["tuning"]
        return check_notes(self._options["notes"], tuning_hz, track=self._options.get("track"))

    @cached_property
    def saved(self) -> Result:
        """The input, where it is no recording."""
        assert self._job.result
        return load_input(self._job.result, self._options)

    def first_result(self) -> Result | None:
        """With a whole curve given, a new document needs no other analysis to start from."""
        is_part = not self._options.keys().isdisjoint(("start", "end", "verse"))
        return self._from_curve if "f0" in self._options and not is_part else None

    def _is_repeated(self, document: OpenDocument, part: str, path: Path, digest: str) -> bool:
        """The same command, run again, must not undo the edits that were made since."""
        edits = document.result._edits
        if file_digest := digest_of(path):  # none for a pipe
            document.state.given_files[part] = [str(path), file_digest]
            document.state.seen = sorted({*document.state.seen, file_digest})
        is_from_history = path.resolve().is_relative_to(Store(self._job.folder).history.resolve())
        if document.state.given.get(part) != digest or not edits or is_from_history:
            document.state.given[part] = digest
            return False
        since = takewhile(lambda edit: edit.get("file") != path.name, reversed(edits))
        if any(part in edit.get("changed", ()) for edit in since):
            document.warnings.append(
                f"{path}: was given before, so the edits since then stay; --force goes back to it"
            )
        return True

    def take_curve(self, document: OpenDocument) -> None:
        path, analysis = self._options["f0"], self._curve_analysis
        if self._is_repeated(document, "pitch", path, data_digest(analysis.pitch)):
            return
        old, found = document.result, self._from_curve
        start, end = found.excerpt
        is_inside = (old.pitch.times >= start) & (old.pitch.times < end)
        hz = np.where(is_inside, np.resize(found.pitch.hz, len(is_inside)), old.pitch.hz)
        result = with_given(with_curve(old, hz), "pitch")
        if is_whole(found):
            document.edit(redrafted(result, overlaid(old, found)), path, ["pitch"], [])
            document.state.settings = recipe.of_draft(analysis)
        else:
            document.edit(result, path, ["pitch"], [])
            document.redraft([found.excerpt], path)

    def _measured(self, document: OpenDocument, notes: GivenNotes, part: Interval | None) -> Result:
        """The notes as a result: from the recording, or else from the document's curve."""
        old, saved = document.result, notes.annotation.result
        if self._job.result is None:
            if saved:
                analysis = self._drafter.analysis_with({"notes": saved})
            else:
                analysis = self._drafter.analysis_of(old)
            if analysis.f0 is None:
                analysis = replace(analysis, f0=self._drafter.analysis_of(old).f0)
            if part:
                analysis = replace(analysis, start=part[0], end=part[1])
            document.state.settings = recipe.of_draft(analysis)
            return self._drafter.run(replace(analysis, notes=notes))
        if saved:
            return saved
        if not old._has_curve:
            old = lengthened(old, notes.end)
        result = cut(with_key_found(with_given_notes(old, notes)), *part or (None, None))
        if old._has_curve:
            document.warnings += doubts_of_notes(
                notes.name, notes.rows, old.pitch.hz, result.excerpt
            )
        return result

    def _take_notes(
        self, document: OpenDocument, path: Path, notes: GivenNotes, excerpt: Interval | None = None
    ) -> None:
        saved, rows = notes.annotation.result, notes.rows
        # Notes that come with no form keep the digest that earlier releases gave them.
        forms = [repr(it) for it in (notes.annotation.form, notes.annotation.columns) if it]
        if self._is_repeated(document, "notes", path, data_digest(saved or rows, *forms)):
            return
        edges = self._widened(rows[:, 0].min(initial=math.inf), notes.end)
        if any(edges.values()) and not saved:
            excerpt = edges["start"] or 0, edges["end"] or document.result.duration
        bare = replace(notes, annotation=replace(notes.annotation, form=None, columns=None))
        found, old = self._measured(document, bare, excerpt), document.result
        if saved:
            result = overlaid(old, found)
        elif is_whole(found):
            result = with_marks(overlaid(old, found), old)
        else:
            result = with_key_found(with_notes_in(old, [found.excerpt], cued(found)))
            result = with_new_singing(result, old)
        if self._job.texts.given and notes.annotation.columns:  # The lyrics settle what it says.
            notes = bare
        result = with_given_form(result, notes, None if is_whole(found) else found.excerpt)
        if not (saved and saved.corrected):  # which says itself what is a person's
            result = with_notes_credited(result, found.excerpt, path.name)
            result = replace(result, cleared=outside(result.cleared, [found.excerpt]))
        self._replace_notes(document, path, result)

    def _replace_notes(self, document: OpenDocument, path: Path, result: Result) -> None:
        old = document.result
        is_update = old._edits and old._edits[-1].get("file") == path.name
        document.edit(result, path, ["notes"], [] if is_update else overruled(old, result))

    def take_notes(self, document: OpenDocument) -> None:
        path = self._options["notes"]
        said = (own := self._own(path)) and self._said_by(own, document)
        if not said:
            self._take_notes(document, path, self._notes)
            return
        form = LabelledForm(written_layers(said)) if own and own.format in LAYERED else None
        shown = written_layers(cut(document.result, *said.excerpt))
        if _has_other_notes(document, said) or (form and differs(form.layers, shown)):
            notes = replace(check_notes(rows_of(said.notes)), name=str(path), is_file=True)
            notes = replace(notes, annotation=replace(notes.annotation, form=form))
            self._take_notes(document, path, notes, None if is_whole(said) else said.excerpt)

    def _go_back_to(self, document: OpenDocument, snapshot: Result | None) -> None:
        """The user names an export of an earlier draft, so that draft is the one that they want."""
        if snapshot and not document.is_pinned and not snapshot.corrected:
            earlier = _without_chosen_key(snapshot)
            if document.result.words:  # They are of the latest lyrics.
                earlier = with_form(earlier, {})
            if _has_other_notes(document, earlier):
                document.replace(overlaid(document.result, earlier))
                document.state.settings = ""

    def prepare_for_input(self, document: OpenDocument) -> None:
        """Before the folder's edits are taken in."""
        assert self._job.result
        if own := self._own(self._job.result):
            self._go_back_to(document, self._as_written(own, document))
        else:
            self._go_back_to(document, document.snapshot(self.saved._other_keys.get(REVISION)))

    def input_as_read(self, document: OpenDocument) -> Result | None:
        """Where the input lies among the folder's exports, and so has been taken in already."""
        assert self._job.result
        for taken in document.taken.values():
            if taken.pending.output.path.samefile(self._job.result):
                return taken.snapshot
        own = self._own(self._job.result)
        return self._said_by(own, document) if own else None

    def take_input(self, document: OpenDocument, *, has_recording: bool) -> None:
        path, saved = self._job.result, self.saved
        assert path
        if has_recording and saved.source is None:
            notes = check_notes(path, document.result.tuning_hz, track=self._options.get("track"))
            self._take_notes(document, path, notes)
        elif saved.source is None and saved.corrected:
            if not self._is_repeated(document, "notes", path, data_digest(saved)):
                self._replace_notes(
                    document, path, with_notes_credited(saved, saved.excerpt, path.name)
                )
        elif not self._is_repeated(document, "result", path, data_digest(saved)):
            document.take_result(path, saved)
            if not saved.corrected and _has_other_notes(document, saved):
                document.remarks.append(f"{path}: the folder's corrections of it are used too")
