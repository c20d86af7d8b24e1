"""`jondo transcribe` from inputs to files, apart from what it shows."""

from collections.abc import Generator
from contextlib import ExitStack, closing
from pathlib import Path

from jondo._archive import index
from jondo._archive.folder import Folder, Item, Request
from jondo._archive.job import Job, Made, do_job
from jondo._archive.record import Record
from jondo._archive.tasks import completed, explained, share_out
from jondo._archive.walk import OWN_SOUND, Found
from jondo._arguments import Progress
from jondo._atomic import discard, sweep
from jondo._errors import JondoError


def _as_given(item: Item, message: str) -> str:
    return message.replace(f"{item.input.path}: ", f"{item.input.given}: ", 1)


def _causes(item: Item, messages: list[str]) -> str:
    return "; ".join(message.removeprefix(f"{item.input.given}: ") for message in messages)


class Run:
    """Making one plans it: `jobs` is then what is left to do."""

    def __init__(self, found: Found, record: Record, request: Request, one_root: bool) -> None:
        self._record, self._request, self._one_root = record, request, one_root
        inputs = found.inputs
        if len(inputs) > 1:  # `*.wav` takes in what the last run wrote.
            inputs = [it for it in inputs if not self._wrote(it.path)] or inputs
        self.is_archive = found.has_folder or len(inputs) > 1
        if self.is_archive:
            with record.locked():  # A folder that cannot be written fails now, and once.
                pass
        self._folder = Folder(record, request, inputs)
        self.items = self._folder.items
        self.jobs = [(item, job) for item in self.items if (job := self._folder.plan(item))]

    def _wrote(self, path: Path) -> bool:
        if not path.name.endswith(OWN_SOUND):
            return False
        folder = self._record.folder.resolve()
        return path.is_relative_to(folder) and bool(
            self._record.written(path.relative_to(folder).as_posix())
        )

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
                from jondo._archive.cluster import cluster

                executor, threads = stack.enter_context(cluster(scheduler)), 1
            tasks = [(item.input.path, job, threads) for item, job in self.jobs]
            yield from completed(do_job, tasks, executor, processes, cancel=False)

    def _settle(self, item: Item, outcome: Made | JondoError) -> None:
        if isinstance(outcome, JondoError):
            item.summary = {}
            item.errors.append(_as_given(item, str(outcome)))
            return
        flaws = list(dict.fromkeys(_as_given(item, message) for message in outcome.warnings))
        item.warnings += flaws
        item.summary = outcome.summary | {"warning": _causes(item, flaws)}
        self._folder.deliver(item, outcome)

    def work(
        self, cores: int, scheduler: str | None, progress: Progress
    ) -> Generator[Item, None, None]:
        """Do the jobs, and give each item once its files are in place."""
        try:
            if not self.jobs:
                return
            with closing(self._outcomes(cores, scheduler, progress)) as outcomes:
                for position, outcome in outcomes:
                    item = self.jobs[position][0]
                    self._settle(item, outcome)
                    yield item
        finally:
            self._tidy()

    def _tidy(self) -> None:
        """Remove our own parts, and those of runs and workers that were killed."""
        for item in self.items:
            for part in item.parts.values():
                discard(part)
        folders = {(self._record.folder / item.name).parent for item in self.items}
        for folder in {self._record.folder, *folders}:
            sweep(folder)

    def write_index(self) -> bool | None:
        """Whether the index could be brought up to date; None if this run has none."""
        recordings = [item for item in self.items if not item.is_result]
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
        return index.write_index(self._record, self._request.force and self.is_archive)


def _here(path: Path, job: Job, threads: int, progress: Progress) -> Made | JondoError:
    try:
        return do_job(path, job, threads, progress)
    except (JondoError, MemoryError) as error:
        return explained(path, error)
