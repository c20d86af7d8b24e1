"""How far a run has come: a bar on a terminal, and plain words for a log."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from jondo._cli.messages import say
from jondo._transcription.arguments import Progress

_REDRAW_S = 0.1
_QUIET_S = 2  # indexing that takes no longer needs no word


class Clock:
    def __init__(self) -> None:
        self._start = time.monotonic()

    def left(self, share: float) -> str:
        if share <= 0:
            return ""
        seconds = (time.monotonic() - self._start) * (1 - share) / share
        return f"{timedelta(seconds=round(seconds))} left"


@contextmanager
def progress_bar(clock: Clock) -> Iterator[Progress]:
    """A function that takes the share done. Lines printed meanwhile go above the bar."""
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich import console, progress

    columns = (progress.BarColumn(), progress.TaskProgressColumn(), "{task.description}")
    screen = console.Console(stderr=True, soft_wrap=True)
    with progress.Progress(*columns, console=screen, auto_refresh=False, transient=True) as bar:
        task, drawn = bar.add_task("", total=1), 0.0

        def show(share: float) -> None:
            nonlocal drawn
            due = time.monotonic() - drawn > _REDRAW_S
            bar.update(task, completed=share, description=clock.left(share), refresh=due)
            drawn = time.monotonic() if due else drawn

        yield show


@contextmanager
def indexing(folder: Path) -> Iterator[Progress]:
    """A bar, and a word of why once it has taken a while."""
    speak_at: float | None = time.monotonic() + _QUIET_S
    with progress_bar(Clock()) as show:

        def progress(share: float) -> None:
            nonlocal speak_at
            if speak_at and time.monotonic() > speak_at and share < 1:
                say(f"Indexing {folder}. The next search will not need to.")
                speak_at = None
            show(share)

        yield progress
