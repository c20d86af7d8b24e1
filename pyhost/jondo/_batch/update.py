"""Brings one recording's document up to date: edits first, and then a new draft if one is due."""

import copy
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import Any

from jondo._audio import open_audio
from jondo._base.digest import recording_digest
from jondo._base.errors import AudioError, FormatError, JondoError, JondoWarning
from jondo._batch import recipe
from jondo._batch.drafting import Drafter
from jondo._batch.given import GivenFiles
from jondo._batch.item import Job
from jondo._batch.request import Request
from jondo._document.excerpt import EXCERPT_OPTIONS, cut
from jondo._document.form_work import has_own_form, with_form, with_form_found
from jondo._document.key import chosen_key, with_key_found
from jondo._document.merge import changed_parts
from jondo._document.notes import cued, rows_of, with_notes_in, with_rows
from jondo._document.result import GIVEN_LAYER, Result
from jondo._document.work import is_whole, overlaid, protected, redrafted, with_marks
from jondo._formats.json_file.recording import with_recording
from jondo._library.editing import OpenDocument
from jondo._library.migration import OldExport, migrate
from jondo._library.store import State, Store, document_key, without_folder_keys
from jondo._library.summary import summarise
from jondo._transcription.arguments import Progress, check_analysis

_CATCHING = threading.RLock()  # A cluster's worker has threads; `warnings` and matplotlib want one.


@contextmanager
def noting_warnings(messages: list[str]) -> Iterator[None]:
    with _CATCHING, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", JondoWarning)
        yield
    messages += [str(it.message) for it in caught if issubclass(it.category, JondoWarning)]


def needs_draft(request: Request, state: State) -> bool:
    """A new release, or a run with no options, leaves a person's document as it is."""
    has_other_settings = state.settings != recipe.of_draft(request.analysis)
    if state.is_pinned:
        return has_other_settings and bool(request.draft_options)
    return has_other_settings or state.build != recipe.build()


class Update:
    """Making one does the work. It reads the folder, and writes nothing."""

    def __init__(self, job: Job, threads: int, progress: Progress | None) -> None:
        self._job, self._store = job, Store(job.folder)
        self._drafter = Drafter(job, threads, progress)
        self._given = GivenFiles(job, self._drafter)
        self._noted: list[str] = []
        self.key = job.key or self._key_of_recording()
        self.view: dict[str, Any] = job.request.view  # the options with which it is exported
        self.old_exports: list[OldExport] = []
        self.stored = self._read()  # as it was, with a state that nothing below changes
        self.document = self._open()
        with noting_warnings(self._noted):
            self._take_edits()
        if job.result is None:
            self._draft()
        job.texts.take(self.document, self._drafter.with_lyrics)

    @property
    def warnings(self) -> list[str]:
        return [*self._drafter.warnings, *self._noted, *self.document.warnings]

    def _key_of_recording(self) -> str:
        path, stream = self._job.recording, self._job.request.analysis.stream
        # What cannot be transcribed is refused before all of it is read.
        with open_audio(path, None, lambda _: None, stream):
            if (digest := recording_digest(path)) is None:
                raise AudioError(f"{path}: cannot be read to its end")
        return document_key(digest, stream)

    def _read(self) -> tuple[Result, State] | None:
        try:
            return self._store.document(self.key)
        except FormatError as error:
            if self._job.request.force:
                return None
            advice = "--force keeps it in the history, and starts again"
            raise FormatError(
                f"{error} (it is the document of {self._job.name}; {advice})"
            ) from None

    def _first_state(self, *, is_blank: bool) -> tuple[Result, State]:
        """`is_blank`: nothing else is to be taken in that the given files would overrule."""
        job = self._job
        if job.result and not (job.can_hear and (job.legacy or self._given.saved.source is None)):
            return without_folder_keys(self._given.saved), State()
        if earlier := self._draft_of_old_exports():
            return earlier, State()
        if result := is_blank and self._given.first_result():
            return result, self._drafted(State())
        # Lyrics that are named go in last, over any words that another file brings.
        if job.texts.given and (job.request.given or not is_blank):
            return self._drafter.draft, self._drafted(State())
        result, state = self._drafter.draft_with_words, State()
        job.texts.note(state)
        return result, self._drafted(state)

    def _draft_of_old_exports(self) -> Result | None:
        """0.2.0's own draft, where this run's is another: edits show only against that one."""
        outputs = [it for each in self._job.legacy.values() for it in each.values() if it.is_legacy]
        rows = [
            it.history[0] for it in outputs if it.is_changed and "model" in it.history[0].summary
        ]
        if self._job.request.force or not rows:
            return None
        with suppress(JondoError):
            options = {
                "model": rows[0].summary["model"],
                "stream": self._job.request.analysis.stream,
            }
            analysis = check_analysis(None, None, options)
            if recipe.of_draft(analysis) != recipe.of_draft(self._job.request.analysis):
                draft = self._drafter.run(analysis)
                digest = summarise(cut(draft, *rows[0].excerpt))["notes_digest"]
                return (
                    draft
                    if rows[0].summary["notes_digest"] in (digest, summarise(draft)["notes_digest"])
                    else None
                )
        return None

    def _drafted(self, state: State) -> State:
        prefix = f"{self._job.recording}: "
        flaws = (it.removeprefix(prefix) for it in self._drafter.warnings if it.startswith(prefix))
        settings = recipe.of_draft(self._job.request.analysis)
        warning = "; ".join(dict.fromkeys(flaws))
        return replace(
            state, settings=settings, build=recipe.build(), warning=warning, is_pinned=False
        )

    def _open(self) -> OpenDocument:
        job = self._job
        if self.stored is None:
            with noting_warnings(self._noted) if job.result or job.request.given else nullcontext():
                result, state = self._first_state(is_blank=not (job.pending or job.legacy))
        else:
            result, state = self.stored[0], copy.deepcopy(self.stored[1])
        known = result._recording
        if job.can_hear and known and known.sha256:
            result = replace(
                result, source=job.recording, _recording=replace(known, path=job.recording)
            )
        elif job.can_hear:
            result = with_recording(result, job.recording)
        decode = self._drafter.draft_for if job.can_hear else None
        return OpenDocument(self._store, self.key, result, state, decode)

    def _take_edits(self) -> None:
        job, document, given = self._job, self.document, self._given
        if job.result is None:
            self._complete()
        for name, outputs in job.legacy.items():
            self.old_exports += migrate(document, outputs, name)
        given.old_snapshots = {it.output.file: it.snapshot for it in self.old_exports}
        if job.result:
            given.prepare_for_input(document)
        read = {*document.taken, *document.refusals}
        document.take([it for it in job.pending if it.output.file not in read])
        said = given.input_as_read(document) if job.result else None
        if job.request.force:
            self._start_again(said)
        if job.result:
            if said is None:
                given.take_input(document, has_recording=document.result.source is not None)
            self.view = _view_of(said or given.saved, self.view)
        given.find_verse(document)
        if "f0" in job.request.options:
            given.take_curve(document)
        if "notes" in job.request.options:
            given.take_notes(document)

    def _complete(self) -> None:
        """A document may have begun from a part or a note file, while its recording was away."""
        old = self.document.result
        if not old.curves:
            draft = self._drafter.draft
            rows = rows_of([note for note in old.notes if note.onset < draft.duration])
            heard = with_notes_in(draft, [(0, draft.duration)], cued(with_rows(draft, rows)))
            self.document.replace(with_key_found(with_marks(with_form_found(heard), old)))
        elif not is_whole(old):
            self.document.replace(overlaid(self._drafter.draft, old))

    def _start_again(self, input_as_read: Result | None) -> None:
        document = self.document
        if self.stored is None and not document.result._edits:
            return
        if input_as_read:
            old = document.result
            drafted = with_form(replace(old, _edits=[]), {}) if is_whole(input_as_read) else old
            result, state = overlaid(drafted, input_as_read), State()
        else:
            result, state = self._first_state(is_blank=True)
        document.replace(result, keep=document.is_pinned)
        document.remarks.clear()  # which say that edits are followed
        # The files that were read stay read, or their edits would come back.
        was = document.state
        document.state = replace(state, seen=was.seen, saves=was.saves, names=was.names)

    def _draft(self) -> None:
        request, document = self._job.request, self.document
        state = replace(document.state, is_pinned=document.is_pinned)
        if ("notes" in request.options and not state.is_pinned) or not needs_draft(request, state):
            return
        old = document.result
        if not state.is_pinned and self._job.texts.fits_a_draft(state, old):
            result = redrafted(with_form(old, {}), self._drafter.draft_with_words)
        else:
            result = redrafted(old, self._drafter.draft_for(old))
        document.replace(result, keep=document.is_pinned and bool(changed_parts(old, result)))
        document.state = self._drafted(document.state)
        if files := sorted({span.text for span in old._layers.get(GIVEN_LAYER, [])}):
            document.warnings.append(
                f"{self._job.recording}: its notes from {', '.join(files)} stay, whatever the "
                "options; --force discards them"
            )
        elif protected(old) or (old.corrected and has_own_form(old)):
            document.remarks.append(
                f"{self._job.recording}: is drafted again, around your corrections"
            )


def _view_of(saved: Result, asked: dict[str, Any]) -> dict[str, Any]:
    """An input's exports span what it spans, and are in its key, unless others are asked."""
    part = {} if is_whole(saved) else dict(zip(EXCERPT_OPTIONS, saved.excerpt, strict=True))
    return ({} if "verse" in asked else part) | chosen_key(saved) | asked
