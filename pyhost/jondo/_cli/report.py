"""A run of `jondo transcribe`, told as it goes."""

from contextlib import closing
from pathlib import Path

from jondo._archive import index
from jondo._archive.folder import Item
from jondo._archive.run import Run
from jondo._cli.messages import say
from jondo._cli.progress import Clock, progress_bar

_MOST_REPEATED = 20  # failures in the summary; the index has them all


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _say_problems(item: Item) -> None:
    for message in item.warnings:
        say(f"Warning: {message}")
    for message in item.errors:
        say(f"Error: {message}")


def _one(run: Run, cores: int, scheduler: str | None) -> None:
    [item] = run.items
    with progress_bar(Clock()) as show:
        list(run.work(cores, scheduler, show))
    _say_problems(item)
    if item.written:
        notes = _count(item.summary["notes"], "note")
        say(f"{item.input.given}: {notes}, in {', '.join(map(str, item.written))}")
    elif not item.errors and not item.warnings:
        say(f"{item.input.given}: already done; --force does it again")


def _many(run: Run, cores: int, scheduler: str | None) -> None:
    for item in run.items:
        if not item.parts:
            _say_problems(item)
    # Bytes are the best guide to the work that is known before a file is opened.
    total, done = sum(item.file.size + 1 for item, _ in run.jobs), 0
    clock = Clock()
    with progress_bar(clock) as show, closing(run.work(cores, scheduler, show)) as finished:
        for count, item in enumerate(finished, 1):
            done += item.file.size + 1
            _say_problems(item)
            outcome = "failed" if item.errors else _count(item.summary["notes"], "note")
            left = clock.left(done / total)
            say(f"[{count}/{len(run.jobs)}, {left}] {item.input.given}: {outcome}")
            show(done / total)


def _summarise(run: Run, passed_over: int) -> None:
    failed = [item for item in run.items if item.errors]
    skipped = sum(not item.parts and not item.errors for item in run.items)
    done = len(run.items) - len(failed) - skipped
    others = f" Passed over {_count(passed_over, 'other file')}." if passed_over else ""
    say(f"{done} transcribed, {skipped} already done, {len(failed)} failed.{others}")
    for item in failed[:_MOST_REPEATED]:
        say(f"  {item.errors[0]}")
    if len(failed) > _MOST_REPEATED:
        say(f"  and {len(failed) - _MOST_REPEATED} more")


def carry_out(run: Run, output: Path, cores: int, scheduler: str | None, passed_over: int) -> bool:
    """Whether every input went through."""
    (_many if run.is_archive else _one)(run, cores, scheduler)
    indexed, path = run.write_index(), output / index.NAME
    if indexed is False:
        say(f"Warning: {path}: is edited or not jondo's, so it is kept; move it to get a new one")
    if run.is_archive:
        if indexed:
            say(f"The index is {path}")
        _summarise(run, passed_over)
    return not any(item.errors for item in run.items)
