"""python -m benchmarks.browser"""

import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click
import numpy as np
import psutil
import soundfile
from playwright.sync_api import Browser, Page, sync_playwright

import jondo
from benchmarks import ROOT, WORK, long_audio, options, pages
from benchmarks.processes import job
from benchmarks.speed import Row, at_least, at_most, hardware
from jondo._evaluation import transcription_scores

APP = ROOT / "dist" / "jondo.html"
DOC = ROOT / "docs" / "browser.md"
LONG_S = 1800
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]


@dataclass(frozen=True)
class Cost:
    page_s: float  # CPU time of all the page's threads
    core_s: float  # of the worker alone
    peak_mb: float


def _renderers() -> list[psutil.Process]:
    """The processes that run a page: its thread, its worker, and their compilers and decoders."""
    children = psutil.Process().children(recursive=True)
    return [child for child in children if "--type=renderer" in " ".join(child.cmdline())]


def _peak_mb(process: psutil.Process) -> float:
    status = Path(f"/proc/{process.pid}/status").read_text(encoding="ascii")
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def _so_far() -> Cost:
    renderers = _renderers()
    core_s = sum(
        thread.user_time + thread.system_time
        for process in renderers
        for thread in process.threads()
        if _thread_name(process, thread.id).startswith("DedicatedWorker")
    )
    page_s = sum(sum(process.cpu_times()[:2]) for process in renderers)
    return Cost(page_s, core_s, max(map(_peak_mb, renderers)))


def _thread_name(process: psutil.Process, thread: int) -> str:
    try:
        return Path(f"/proc/{process.pid}/task/{thread}/comm").read_text(encoding="ascii")
    except OSError:  # it has just ended
        return ""


def _cost(page: Page, act: Callable[[], object], done: str) -> Cost:
    """Of `act`, until the page has what the selector `done` names."""
    before = _so_far()
    act()
    page.wait_for_selector(done)
    after = _so_far()
    return Cost(after.page_s - before.page_s, after.core_s - before.core_s, after.peak_mb)


@contextmanager
def _transcribed(browser: Browser, audio: Path) -> Iterator[tuple[Page, Cost]]:
    """In a new page, with nothing compiled or cached."""
    with browser.new_context(offline=True, locale="en") as context:
        page = context.new_page()
        page.set_default_timeout(1_800_000)
        page.goto(APP.as_uri())
        page.wait_for_selector("#choose")
        yield page, _cost(page, partial(page.set_input_files, "#files", audio), "#summary")


def _speed(browser: Browser, audio: Path, repeats: int) -> Row:
    native, ours = [], []
    for _ in range(repeats):
        native.append(job("best", audio, 1).cpu_s)
        with _transcribed(browser, audio) as (_page, cost):
            ours.append(cost.core_s)
    return at_least(
        "the core's speed, as a share of the native one", min(native) / min(ours), 0.333
    )


def _whole_job(browser: Browser, audio: Path, what: str) -> tuple[Row, list[str]]:
    """The agreement with Python, and the costs."""
    with _transcribed(browser, audio) as (page, cost):
        with page.expect_download() as event:
            page.click("#save")
        event.value.save_as(saved := audio.with_suffix(".json"))
        again = _cost(page, partial(page.fill, "#detail", "0.8"), ".app-controls[aria-busy=false]")
    start = time.process_time()
    native = jondo.transcribe(audio, threads=1)
    native_s = time.process_time() - start
    theirs, ours = (
        np.array([(note.onset, note.duration, note.midi) for note in result.notes])
        for result in (native, jondo.load(saved))
    )
    score = transcription_scores(theirs, ours)["conpoff_f"]
    row = at_least(f"{what}: F against Python's {len(theirs)} notes", score, 0.99)
    row[1] = f"{score:.4f}"
    seconds = [f"{cpu_s:.1f}" for cpu_s in (native_s, cost.core_s, cost.page_s, again.core_s)]
    return row, [what, *seconds, f"{cost.peak_mb:.0f}"]


def _as_flac(wav: Path) -> Path:
    flac = wav.with_suffix(".flac")
    with soundfile.SoundFile(flac, "w", long_audio.RATE, 2, compression_level=0) as file:
        for block in soundfile.blocks(wav, long_audio.RATE, dtype="int16"):
            file.write(block)
    return flac


def measure(browser: Browser, track: Path, folder: Path, repeats: int, scale: float) -> str:
    short = long_audio.decode(folder / "track.wav", track, scale)
    rows = [
        at_most("size of the page in MB", APP.stat().st_size / 1e6, 3),
        _speed(browser, short, repeats),
    ]
    long = long_audio.write(folder / "long.wav", "music", track, LONG_S * scale)
    minutes = f"{LONG_S * scale / 60:g} minutes"
    jobs = {
        f"{soundfile.info(short).duration:.0f} s of WAV": short,
        f"{minutes} of WAV": long,
        f"{minutes} of FLAC": _as_flac(long),
    }
    found = [_whole_job(browser, audio, what) for what, audio in jobs.items()]
    costs = ["CPU s", "native", "the core", "the whole page", "another detail", "peak MB"]
    parts = [
        pages.table(["what", "measured", "target"], rows + [row for row, _ in found]),
        pages.table(costs, [cells for _, cells in found]),
        f"Measured in Chromium {browser.version.split('.')[0]}, on {hardware()}.",
    ]
    return "\n\n".join(parts)


@click.command()
@options.track
@click.option("--work", type=Path, default=WORK, help="Where to put 600 MB while it runs.")
@click.option("--repeats", type=click.IntRange(1), default=5, help="Keep the best of so many. [5]")
@options.scale
@click.option("--write", is_flag=True, help="Put the tables into docs/browser.md.")
def main(track: Path, work: Path, repeats: int, scale: float, write: bool) -> None:
    """Time dist/jondo.html in Chromium and the native core in turn. Needs Linux."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium or not APP.exists():
        raise click.UsageError("needs Chromium on PATH, and the page that scripts/build-web writes")
    if write:
        if scale != 1:
            raise click.UsageError("--write needs the full length")
        pages.check_markers(DOC, ["browser"])
    work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=work) as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        text = measure(browser, track.resolve(), Path(folder).resolve(), repeats, scale)
    click.echo(text)
    if write:
        pages.write_between_markers(DOC, "browser", text)


if __name__ == "__main__":
    main()
