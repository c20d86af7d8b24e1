"""One input's work, wherever it runs. It writes parts; only the run itself gives them names."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import jondo._core as _core
from jondo._base.atomic import writing
from jondo._base.digest import digest_of
from jondo._base.errors import JondoError, JondoWarning
from jondo._base.spelling import key_name, spelled_class
from jondo._batch import recipe
from jondo._document.result import Result
from jondo._library.record import Summary
from jondo._render import save
from jondo._transcription import load_input, revise
from jondo._transcription.analyse import analyse
from jondo._transcription.arguments import Analysis, Progress

_SAVING = threading.Lock()  # A cluster's worker has threads; `warnings` and matplotlib want one.


@dataclass(frozen=True)
class Revision:
    """What to change in a result that is read from a file."""

    options: dict[str, Any]
    audio: Path | None  # the recording, where the file need not be asked


@dataclass(frozen=True)
class Job:
    path: Path
    work: Analysis | Revision
    parts: dict[str, Path]  # by format
    switches: dict[str, Any]
    build: str  # of the jondo that asks


@dataclass
class Made:
    summary: Summary
    digests: dict[str, str] = field(default_factory=dict)  # by format
    errors: dict[str, str] = field(default_factory=dict)  # by format
    warnings: list[str] = field(default_factory=list)


def _summarise(result: Result) -> Summary:
    summary: Summary = {"duration": round(result.duration, 3), "notes": len(result.notes)}
    summary["share_sung"] = round(
        float((result.pitch.hz > 0).sum() / (len(result.pitch.hz) or 1)), 3
    )
    if labels := [note.midi for note in result.notes]:
        summary["tuning"] = round(result.tuning_hz, 1)
        summary["range"] = f"{_core.note_name(min(labels))}-{_core.note_name(max(labels))}"
    summary["key"] = key_name(result.tonic, result.mode)
    if result.tonic is not None:
        summary["tonic"] = spelled_class(result.tonic, result.tonic, result.mode)
    if result.mode:
        summary["mode"] = result.mode
    if result.model:
        summary["model"] = result.model["name"]
    summary["corrected"] = int(result.corrected)
    summary["excerpt"] = result.excerpt
    summary["checked"] = len(result.checked)
    rows = [(round(note.onset, 3), round(note.duration, 3), note.midi) for note in result.notes]
    summary["notes_digest"] = recipe.digest(rows)[:16]
    summary["pitch_digest"] = recipe.digest(result.pitch.hz)[:16]
    return summary


@contextmanager
def _noting(flaws: list[str]) -> Iterator[None]:
    with _SAVING, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", JondoWarning)
        yield
    flaws += [str(it.message) for it in caught if issubclass(it.category, JondoWarning)]


def result_of(
    path: Path, work: Analysis | Revision, threads: int, progress: Progress | None = None
) -> tuple[Result, list[str]]:
    """With its warnings."""
    flaws: list[str] = []
    if isinstance(work, Analysis):
        return analyse(path, None, work, threads, progress, flaws.append), flaws
    with _noting(flaws):
        result = revise(load_input(path), str(path), work.options)
    return replace(result, source=work.audio or result.source), flaws


def do_job(name: Path, job: Job, threads: int, progress: Progress | None = None) -> Made:
    """`name` is the input's, for messages."""
    if job.build != recipe.build():
        raise JondoError(f"{name}: its worker has another version of jondo, or other weights")
    result, flaws = result_of(job.path, job.work, threads, progress)
    made = Made(_summarise(result), warnings=flaws)
    for folder in {part.parent for part in job.parts.values()}:
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
    with _noting(flaws):
        for format, part in job.parts.items():
            try:
                save(result, part, format, **job.switches)
                made.digests[format] = digest_of(part) or ""
            except JondoError as error:
                made.errors[format] = str(error)
    return made
