"""One input's work, wherever it runs. It writes parts; only the run itself gives them names."""

import threading
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from jondo import _core, _formats
from jondo._archive.identity import digest_of
from jondo._archive.record import Summary
from jondo._arguments import Analysis, Progress
from jondo._atomic import writing
from jondo._errors import JondoError, JondoWarning
from jondo._result import Result
from jondo._transcribe import analyse

_SAVING = threading.Lock()  # A cluster's worker has threads; `warnings` and matplotlib want one.


@dataclass(frozen=True)
class Job:
    analysis: Analysis | None  # None for a saved result
    parts: dict[str, Path]  # by format
    switches: dict[str, bool]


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
    return summary


def do_job(path: Path, job: Job, threads: int, progress: Progress | None = None) -> Made:
    flaws: list[str] = []
    if job.analysis is None:
        result = _formats.load(path)
    else:
        result = analyse(path, None, job.analysis, threads, progress, flaws.append)
    made = Made(_summarise(result))
    for folder in {part.parent for part in job.parts.values()}:
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
    with _SAVING, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", JondoWarning)
        for name, part in job.parts.items():
            try:
                _formats.save(result, part, name, **job.switches)
                made.digests[name] = digest_of(part) or ""
            except JondoError as error:
                made.errors[name] = str(error)
    flaws += [str(it.message) for it in caught if issubclass(it.category, JondoWarning)]
    made.warnings = flaws
    return made
