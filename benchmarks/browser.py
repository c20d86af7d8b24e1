"""python -m benchmarks.browser"""

import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import av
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
LIMIT_S = 7200
MOST_MB = 600  # for LONG_S
WATCH_S = 0.05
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


@contextmanager
def _watched_peaks() -> Iterator[list[float]]:
    """In MB. Chromium resets the system's record of its peak now and then, so it is read often."""
    peaks: list[float] = []
    renderers, stop = _renderers(), threading.Event()

    def watch() -> None:
        while not stop.wait(WATCH_S):
            for process in renderers:
                with suppress(OSError, IndexError):  # a spare one has ended
                    peaks.append(_peak_mb(process))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peaks
    finally:
        stop.set()
        watcher.join()


def _thread_name(process: psutil.Process, thread: int) -> str:
    try:
        return Path(f"/proc/{process.pid}/task/{thread}/comm").read_text(encoding="ascii")
    except OSError:  # it has just ended
        return ""


def _cost(page: Page, act: Callable[[], object], done: str) -> Cost:
    """Of `act`, until the page has what the selector `done` names."""
    before = _so_far()
    with _watched_peaks() as peaks:
        act()
        page.wait_for_selector(done)
    after = _so_far()
    peak_mb = max([after.peak_mb, *peaks])
    return Cost(after.page_s - before.page_s, after.core_s - before.core_s, peak_mb)


@contextmanager
def _opened(browser: Browser) -> Iterator[Page]:
    """A new page, with nothing compiled or cached."""
    with browser.new_context(offline=True, locale="en") as context:
        page = context.new_page()
        page.set_default_timeout(1_800_000)
        page.add_init_script("delete window.showSaveFilePicker")  # so that Save downloads
        page.goto(APP.as_uri())
        page.wait_for_selector("#choose")
        yield page


@contextmanager
def _transcribed(browser: Browser, audio: Path) -> Iterator[tuple[Page, Cost]]:
    with _opened(browser) as page:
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


def _whole_job(browser: Browser, audio: Path, what: str) -> tuple[Row, list[str], float]:
    """The agreement with Python, the costs, and the peak in MB until the recording opens."""
    with _transcribed(browser, audio) as (page, cost):
        page.click("#correct")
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
    peaks = [f"{mb:.0f}" for mb in (cost.peak_mb, max(cost.peak_mb, again.peak_mb))]
    return row, [what, *seconds, *peaks], cost.peak_mb


def _as_flac(wav: Path, name: str, times: int) -> Path:
    """The WAV's sound, so many times over."""
    flac = wav.with_name(name)
    with soundfile.SoundFile(flac, "w", long_audio.RATE, 2, compression_level=0) as file:
        for _ in range(times):
            for block in soundfile.blocks(wav, long_audio.RATE, dtype="int16"):
                file.write(block)
    return flac


def _as_mp3(track: Path, path: Path, seconds: float) -> Path:
    """The track over and over, with no header to give its length."""
    samples, rate = soundfile.read(track, dtype="float32")
    frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(samples.T), "fltp", "stereo")
    frame.sample_rate = rate
    with av.open(path, "w", options={"write_xing": "0", "id3v2_version": "0"}) as container:
        stream = container.add_stream("libmp3lame", rate, bit_rate=128_000)
        container.mux([*stream.encode(frame), *stream.encode(None)])
    once = path.read_bytes()
    size = round(len(once) * seconds * rate / len(samples))
    with path.open("wb") as file:
        for start in range(0, size, len(once)):
            file.write(once[: size - start])
    return path


def _refusal(browser: Browser, audio: Path, what: str) -> Row:
    with _opened(browser) as page:
        cost = _cost(page, partial(page.set_input_files, "#files", audio), "[role=alert]")
    return at_most(f"{what}: CPU s to refuse it", cost.page_s, 5)


def measure(browser: Browser, track: Path, folder: Path, repeats: int, scale: float) -> str:
    short = long_audio.decode(folder / "track.wav", track, scale)
    rows = [
        at_most("size of the page in MB", APP.stat().st_size / 1e6, 4),
        _speed(browser, short, repeats),
    ]
    long = long_audio.write(folder / "long.wav", "music", track, LONG_S * scale)
    minutes, most = (f"{seconds * scale / 60:g} minutes" for seconds in (LONG_S, LIMIT_S))
    jobs = {
        f"{soundfile.info(short).duration:.0f} s of WAV": short,
        f"{minutes} of WAV": long,
        f"{minutes} of FLAC": _as_flac(long, "long.flac", 1),
        f"{minutes} of MP3": _as_mp3(short, folder / "long.mp3", LONG_S * scale),
        f"{most} of FLAC": _as_flac(long, "longest.flac", LIMIT_S // LONG_S),
    }
    found = {what: _whole_job(browser, audio, what) for what, audio in jobs.items()}
    peak_mb = max(peak for what, (*_, peak) in found.items() if what.startswith(minutes))
    rows.append(
        at_most(f"{minutes}: the highest peak in MB, until the recording opens", peak_mb, MOST_MB)
    )
    if scale == 1:
        too_long = _as_mp3(short, folder / "too-long.mp3", 2 * LIMIT_S)
        rows.append(_refusal(browser, too_long, f"{2 * LIMIT_S // 60} minutes of MP3"))
    costs = ["CPU s", "native", "the core", "the whole page", "another detail"]
    costs += ["peak MB", "peak MB, with saving"]
    parts = [
        pages.table(["what", "measured", "target"], rows + [row for row, *_ in found.values()]),
        pages.table(costs, [cells for _, cells, _ in found.values()]),
        f"Measured in Chromium {browser.version.split('.')[0]}, on {hardware()}.",
    ]
    return "\n\n".join(parts)


@click.command()
@options.track
@click.option("--work", type=Path, default=WORK, help="Where to put 2 GB while it runs.")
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
