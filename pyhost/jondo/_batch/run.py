"""`jondo transcribe` from inputs to files, apart from what it shows."""

import errno
import os
from collections.abc import Generator
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

from jondo._base.atomic import discard, parts_under, sweep
from jondo._base.errors import JondoError
from jondo._batch.delivery import DocumentChangedError
from jondo._batch.folder import Folder
from jondo._batch.item import Item, Job
from jondo._batch.job import Made, do_job
from jondo._batch.request import Request
from jondo._batch.tasks import completed, explained, share_out
from jondo._formats.content import bare_name
from jondo._library import index
from jondo._library.record import Record
from jondo._library.store import Store
from jondo._library.walk import Found, Input
from jondo._transcription.arguments import Progress

# As the system and SQLite say it. A worker's failure comes back as text.
_NO_ROOM = [os.strerror(errno.ENOSPC), "disk is full"]
if os.name != "nt":  # Windows has no words for a quota.
    _NO_ROOM.append(os.strerror(errno.EDQUOT))
_MOST_WITHOUT_ROOM = 3  # recordings in a row; one alone may just be too large


def _as_given(item: Item, folder: Path, message: str) -> str:
    """A job's paths are absolute. The user reads them as they typed them."""
    for mark in (": ", ", "):
        message = message.replace(f"{item.input.path}{mark}", f"{item.input.given}{mark}", 1)
    inner = "" if folder == Path() else f"{folder}{os.sep}"
    for absolute, given in ((folder.absolute(), inner), (Path.cwd(), "")):
        if message.startswith(prefix := f"{absolute}{os.sep}"):
            return given + message.removeprefix(prefix)
    return message


def _causes(item: Item, messages: list[str]) -> str:
    return "; ".join(message.removeprefix(f"{item.input.given}: ") for message in messages)


class Run:
    """Making one plans it: `jobs` is then what is left to do."""

    def __init__(self, found: Found, record: Record, request: Request, one_root: bool) -> None:
        self._record, self.request, self._one_root = record, request, one_root
        self._place = record.folder.resolve()
        inputs = [self._placed(it) for it in found.inputs]
        if len(inputs) > 1:  # `*` takes in what the last run wrote.
            new = [it for it in inputs if not self._wrote(it.path)]
            inputs = new if any(not it.is_result for it in new) else inputs
        self.is_archive = found.has_folder or len(inputs) > 1
        if self.is_archive:
            with record.locked():  # A folder that cannot be written fails now, and once.
                pass
        self._folder = Folder(record, request, inputs)
        self.items = self._folder.items
        self.jobs = [(item, job) for item in self.items if (job := self._folder.plan(item))]
        for item in (it for it in self.items if not it.is_waiting):
            self._reword(item)

    @property
    def is_unrecorded(self) -> bool:
        return self._record.is_behind

    def _wrote(self, path: Path) -> bool:
        return path.is_relative_to(self._place) and bool(
            self._record.written(path.relative_to(self._place).as_posix())
        )

    def _placed(self, it: Input) -> Input:
        """One of our own results keeps its subfolder."""
        if bare_name(it.path) != it.path.name and self._wrote(it.path):
            return replace(it, inner=it.path.relative_to(self._place))
        return it

    def _outcomes(
        self, cores: int, scheduler: str | None, progress: Progress
    ) -> Generator[tuple[int, Made | JondoError], None, None]:
        if not self.is_archive and scheduler is None:
            [(item, job)] = self.jobs
            yield 0, _here(item.input.path, job, cores, progress)
            return
        with ExitStack() as stack:
            executor = None
            processes, threads = share_out(cores, len(self.jobs))
            if scheduler is not None:
                from jondo._batch.cluster import cluster

                executor, threads = stack.enter_context(cluster(scheduler)), 1
            tasks = [(item.input.path, job, threads) for item, job in self.jobs]
            yield from completed(do_job, tasks, executor, processes, cancel=False)

    def _deliver(self, item: Item, outcome: Made | JondoError) -> None:
        if isinstance(outcome, JondoError):
            item.summary = {}
            item.errors.append(str(outcome))
            return
        first_remark = len(item.remarks)
        self._folder.deliver(item, outcome)
        item.summary = outcome.summary
        item.remarks[first_remark:first_remark] = outcome.remarks
        item.warnings[:0] = outcome.warnings

    def _settle(self, item: Item, outcome: Made | JondoError, cores: int) -> None:
        try:
            self._deliver(item, outcome)
        except DocumentChangedError:  # by a copy of the recording in this run, or by another run
            for part in item.parts.values():
                discard(part)
            try:
                if job := self._folder.plan(item, afresh=True):
                    self._deliver(item, _here(item.input.path, job, cores, lambda _: None))
            except DocumentChangedError as error:
                item.errors.append(f"{item.input.given}: {error}")
        item.is_waiting = False
        self._reword(item)

    def _reword(self, item: Item) -> None:
        for messages in (item.remarks, item.warnings, item.errors):
            messages[:] = dict.fromkeys(_as_given(item, self._record.folder, it) for it in messages)

    def work(
        self, cores: int, scheduler: str | None, progress: Progress
    ) -> Generator[Item, None, None]:
        """Do the jobs, and give each item once its files are in place."""
        try:
            if not self.jobs:
                return
            without_room = 0
            with closing(self._outcomes(cores, scheduler, progress)) as outcomes:
                for position, outcome in outcomes:
                    item = self.jobs[position][0]
                    self._settle(item, outcome, cores)
                    yield item
                    is_full = any(words in error for error in item.errors for words in _NO_ROOM)
                    without_room = without_room + 1 if is_full and not item.written else 0
                    if without_room == _MOST_WITHOUT_ROOM:
                        return
        finally:
            self._tidy()

    def _tidy(self) -> None:
        """Remove our own parts, and those of runs and workers that were killed."""
        for item in self.items:
            for part in item.parts.values():
                discard(part)
        # A cluster that loses a worker does its finished jobs again, and no one reads those.
        for part in parts_under(self._folder.parent_part):
            discard(part)
        folders = {(self._record.folder / item.name).parent for item in self.items}
        for folder in {self._record.folder, Store(self._record.folder).history, *folders}:
            sweep(folder)

    def write_index(self) -> bool | None:
        """Whether the index could be brought up to date; None if this run has none."""
        recordings = [item for item in self.items if not (item.is_result or item.is_waiting)]
        has_index = self.is_archive or bool(self._record.written(index.NAME))
        if not recordings or not (has_index or recordings[0].written):
            return None
        with self._record.locked():
            for item in recordings:
                label = item.input.inner if self._one_root else item.input.given
                entry = {"file": label.as_posix(), "error": _causes(item, item.errors)}
                self._record.enter(item.name, item.file.path, item.summary | entry)
        if not has_index:
            return None
        return index.write_index(self._record, self.request.force and self.is_archive)


def _here(path: Path, job: Job, threads: int, progress: Progress) -> Made | JondoError:
    try:
        return do_job(path, job, threads, progress)
    except (JondoError, MemoryError) as error:
        return explained(path, error)
