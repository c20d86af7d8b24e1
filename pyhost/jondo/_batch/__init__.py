"""Many recordings at once."""

import os
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from pathlib import Path
from typing import Any, Literal

from jondo._audio import warn_caller
from jondo._base.errors import JondoError, OptionError
from jondo._batch.tasks import completed, share_out
from jondo._batch.update import noting_warnings
from jondo._document.result import Result
from jondo._formats.content import is_transcription
from jondo._transcription import transcribe
from jondo._transcription.analyse import analyse
from jondo._transcription.arguments import Analysis, Progress, check_analysis, check_progress, cores


def _absolute(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    if isinstance(paths, str | bytes | os.PathLike):
        raise OptionError("paths must be a list of paths, not one: use transcribe for that")
    try:
        return [Path(path).absolute() for path in paths]
    except TypeError:
        raise OptionError("paths must be a list of paths") from None


def _result_of(
    path: Path, work: Analysis | dict[str, Any], threads: int
) -> tuple[Result, list[str]]:
    """With its warnings. A saved result or a note file comes with the keywords unchecked."""
    flaws: list[str] = []
    if isinstance(work, Analysis):
        return analyse(path, None, work, threads, warn=flaws.append), flaws
    with noting_warnings(flaws):
        return transcribe(path, **work), flaws


def transcribe_many(
    paths: Iterable[str | os.PathLike[str]],
    *,
    executor: Executor | None = None,
    melody: Literal["essentia"] | None = None,
    progress: Progress | None = None,
    **options: object,
) -> list[Result | JondoError]:
    """Transcribe files side by side. For each, in order, give its result or what went wrong.

    A bad file or a dead worker puts a `JondoError` in that file's place; only a wrong argument
    raises. `executor` is any `concurrent.futures` executor, and is left open; without one, there
    is a process for each core. `progress` is called with the share of the files that is done.
    """
    files = _absolute(paths)
    for keyword in (it for it in ("notes", "lyrics") if options.get(it) is not None):
        raise OptionError(f"{keyword} are those of one recording: use transcribe for each")
    analysis, progress = check_analysis(None, melody, options), check_progress(progress)
    if executor is not None and not isinstance(executor, Executor):
        raise OptionError(f"executor must be a concurrent.futures.Executor, not {executor!r:.60}")
    processes, threads = share_out(cores(), len(files))
    keywords = options | {"melody": melody}
    tasks = [
        (file, keywords if is_transcription(file) else analysis, 1 if executor else threads)
        for file in files
    ]
    outcomes: dict[int, Result | JondoError] = {}
    with closing(completed(_result_of, tasks, executor, processes)) as finished:
        for index, outcome in finished:
            outcomes[index] = outcome if isinstance(outcome, JondoError) else outcome[0]
            for message in () if isinstance(outcome, JondoError) else outcome[1]:
                warn_caller(message)
            progress(len(outcomes) / len(files))
    return [outcomes[index] for index in range(len(files))]
