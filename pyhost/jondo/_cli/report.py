"""A run of `jondo transcribe`, told as it goes."""

import os
import shlex
import subprocess
from collections import Counter
from contextlib import closing
from pathlib import Path

from jondo._base.errors import OutputError
from jondo._batch.item import Item
from jondo._batch.run import Run
from jondo._cli.messages import say
from jondo._cli.progress import Clock, progress_bar
from jondo._library import index, record
from jondo._library.outputs import EDITABLE
from jondo._render import FORMATS

_MOST_REPEATED = 20  # failures in the summary; the index has them all


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _outcome(item: Item) -> str:
    """Such as "57 notes, C# Phrygian, 2 verses, 31 words"."""
    notes = _count(item.summary["notes"], "note")
    key = f", {item.summary['key']}" if item.summary["notes"] else ""
    counts = ((item.summary.get(f"{noun}s"), noun) for noun in ("verse", "word"))
    form = "".join(f", {_count(number, noun)}" for number, noun in counts if number)
    return notes + key + form + (", corrected" if item.summary["corrected"] else "")


def _say_how_to_look(run: Run, item: Item, output: Path) -> None:
    asked = {name: output / (item.name + FORMATS[name].suffix) for name in run.request.formats}
    if "html" in asked:
        say(f"To see, hear and correct the notes, open {asked['html']} in a browser.")
        return
    words = [str(asked.get("json", item.input.given))]
    if (run.request.options or item.summary["corrected"]) and "json" not in asked:
        note_files = [str(asked[name]) for name in EDITABLE if name in asked and name != "f0"]
        words += ["--notes", note_files[0]] if note_files and not item.is_result else []
    if run.request.lyrics and "json" not in asked:
        words += ["--lyrics", run.request.lyrics.lyrics.name]
    for edge in ("start", "end"):
        words += [f"--{edge}", run.request.options[edge]] if edge in run.request.options else []
    if "verse" in run.request.options:  # by its times, since the document may have other verses
        start, end = item.summary["excerpt"]
        words += ["--start", str(round(start, 3)), "--end", str(round(end, 3))]
    join = shlex.join if os.name == "posix" else subprocess.list2cmdline
    view = "" if run.is_archive else f" For Sonic Visualiser: jondo view {join(words)}"
    say(f"To see, hear and correct the notes, add -f html.{view}")


def _say_problems(item: Item) -> None:
    for message in item.remarks:
        say(message)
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
        say(f"{item.input.given}: {_outcome(item)}, in {', '.join(map(str, item.written))}")
    elif not item.errors:
        state = (
            "nothing else to do"
            if item.warnings or item.remarks
            else "already done; --force does it again"
        )
        say(f"{item.input.given}: {state}")


def _many(run: Run, cores: int, scheduler: str | None) -> None:
    for item in run.items:
        if not item.is_waiting:
            _say_problems(item)
    # Bytes are the best guide to the work that is known before a file is opened.
    total, done = sum(item.file.size + 1 for item, _ in run.jobs), 0
    clock = Clock()
    with progress_bar(clock) as show, closing(run.work(cores, scheduler, show)) as finished:
        for count, item in enumerate(finished, 1):
            done += item.file.size + 1
            _say_problems(item)
            outcome = "failed" if item.errors else _outcome(item)
            left = clock.left(done / total)
            say(f"[{count}/{len(run.jobs)}, {left}] {item.input.given}: {outcome}")
            show(done / total)


def _summarise(run: Run, passed_over: int) -> None:
    failed = [item for item in run.items if item.errors]
    skipped = sum(not (item.written or item.errors or item.is_waiting) for item in run.items)
    waiting = sum(item.is_waiting and not item.errors for item in run.items)
    done = len(run.items) - len(failed) - skipped - waiting
    others = f" Passed over {_count(passed_over, 'other file')}." if passed_over else ""
    modes = Counter(it.summary.get("mode", "unsure") for it in run.items if it.summary.get("notes"))
    if done and modes:
        counts = (f"{n} {mode.replace('phr', 'Phr')}" for mode, n in modes.most_common())
        say(f"Modes: {', '.join(counts)}.")
    say(f"{done} transcribed, {skipped} already done, {len(failed)} failed.{others}")
    for item in failed[:_MOST_REPEATED]:
        say(f"  {item.errors[0]}")
    if len(failed) > _MOST_REPEATED:
        say(f"  and {len(failed) - _MOST_REPEATED} more")
    if waiting:
        say(f"The disk is full: {_count(waiting, 'recording')} not tried. Make room and run again.")


def _write_index(run: Run, output: Path) -> bool:
    path = output / index.NAME
    try:
        indexed = run.write_index()
    except OutputError as error:
        say(f"Error: {error}")
        return False
    if indexed is False:
        say(f"Warning: {path}: is edited or not jondo's, so it is kept; move it to get a new one")
    elif indexed and run.is_archive:
        say(f"The index is {path}")
    return True


def carry_out(run: Run, output: Path, cores: int, scheduler: str | None, passed_over: int) -> bool:
    """Whether every input went through."""
    (_many if run.is_archive else _one)(run, cores, scheduler)
    is_indexed = _write_index(run, output)
    if run.is_unrecorded:
        say(
            f"Warning: {output / record.NAME}: is locked by another program. The results are "
            "written, but a later run will not know them as jondo's, and will make them again"
        )
    for item in [item for item in run.items if item.written and not item.errors][:1]:
        _say_how_to_look(run, item, output)
    if run.is_archive:
        _summarise(run, passed_over)
    return is_indexed and not any(item.errors for item in run.items)
