"""python -m benchmarks.speed"""

import os
import platform
import re
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import click
import soundfile

from benchmarks import ROOT, WORK, long_audio, options, pages, stages
from benchmarks.processes import ALL_CORES, Cost, in_turn, job, python

PAGE = ROOT / "docs" / "speed.md"
METHODS = {"paper": "`method=paper`", "best": "the default method"}
SIX_MINUTES_S, HOUR_S = 360, 3600
HOUR_MB = {"paper": 400, "best": 200}

Row = list[str]  # what, measured, target


@dataclass
class Bench:
    track: Path
    folder: Path
    repeats: int
    scale: float  # of every input's length
    costs: dict[str, tuple[Cost, Cost]] = field(default_factory=dict)  # one thread, all cores

    def decoded_track(self) -> Path:
        return long_audio.decode(self.folder / "track.wav", self.track, self.scale)

    def audio(self, seconds: float, kind: str = "music") -> Path:
        """Takes the place of the last file of that length: an hour is 635 MB."""
        path = self.folder / f"{seconds:.0f}.wav"
        return long_audio.write(path, kind, self.track, seconds * self.scale)


def _marked(figure: str, met: bool) -> str:
    return figure if met else f"**{figure}: missed**"


def at_least(what: str, value: float, target: float) -> Row:
    return [what, _marked(f"{value:.2f}", value >= target), f"≥ {target:g}"]


def at_most(what: str, value: float, target: float, digits: int = 2) -> Row:
    return [what, _marked(f"{value:.{digits}f}", value <= target), f"≤ {target:g}"]


def _against(method: str, peer: str, title: str, target: float, bench: Bench) -> Iterator[Row]:
    audio = bench.decoded_track()
    runs = [
        partial(job, name, audio, threads) for threads in (1, ALL_CORES) for name in (method, peer)
    ]
    ours, theirs, ours_on_all, theirs_on_all = in_turn(bench.repeats, *runs)
    bench.costs[f"jondo, {METHODS[method]}"] = ours, ours_on_all
    bench.costs[title] = theirs, theirs_on_all
    what = f"{METHODS[method]}, file to notes, one thread: times as fast as {title}"
    yield at_least(what, theirs.cpu_s / ours.cpu_s, target)


def _cores(bench: Bench) -> Iterator[Row]:
    audio = bench.audio(SIX_MINUTES_S)
    for method, title in METHODS.items():
        one, two = in_turn(bench.repeats, *(partial(job, method, audio, n) for n in (1, 2)))
        same = one.fingerprint == two.fingerprint and " " not in one.fingerprint
        results = "identical" if same else "**different**"
        what = f"{title}, six minutes, two threads: times as fast as one ({results} results)"
        yield at_least(what, one.wall_s / two.wall_s, 1.6)


def _vamp(bench: Bench) -> Iterator[Row]:
    audio = bench.decoded_track()
    runs = (partial(job, name, audio, ALL_CORES) for name in ("vamp", "array"))
    host, direct = in_turn(bench.repeats, *runs)
    yield at_most(
        "`vamp.collect()`: times the direct call's CPU time", host.cpu_s / direct.cpu_s, 1.3
    )
    yield at_most("… times its wall time", host.wall_s / direct.wall_s, 1.3)


def _hour(kind: str, bench: Bench) -> Iterator[Row]:
    files = [bench.audio(seconds, kind) for seconds in (SIX_MINUTES_S, HOUR_S)]

    def command(method: str, audio: Path) -> Cost:
        with tempfile.TemporaryDirectory(dir=bench.folder) as out:  # or it would skip what is done
            return python("-m", "jondo", "transcribe", str(audio), "-o", out, "--method", method)

    for method, title in METHODS.items():
        short, hour = in_turn(1, *(partial(command, method, audio) for audio in files))
        what = f"An hour of {kind}, {title}: peak memory in MB"
        yield at_most(what, hour.peak_mb, HOUR_MB[method], digits=0)
        what = f"… its {hour.cpu_s:.1f} s of CPU time: times that of six minutes"
        yield at_most(what, hour.cpu_s / short.cpu_s, 11)


def _start(bench: Bench) -> Iterator[Row]:
    numpy, command, package = in_turn(
        5 * bench.repeats,
        partial(python, "-c", "import numpy"),
        partial(python, "-m", "jondo", "--help"),
        partial(python, "-c", "import jondo"),
    )
    for title, cost in (("jondo --help", command), ("import jondo", package)):
        yield at_most(
            f"`{title}`: times the wall time of `import numpy`", cost.wall_s / numpy.wall_s, 2
        )


ROWS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "paper": partial(_against, "paper", "melodia", "Essentia's `PredominantPitchMelodia`", 20),
    "default": partial(_against, "best", "swift-f0", "SwiftF0 with `segment_notes`", 4),
    "cores": _cores,
    "vamp": _vamp,
    "hour": partial(_hour, "music"),
    "noise": partial(_hour, "noise"),
    "note": partial(_hour, "one note"),
    "start": _start,
}


def hardware() -> str:
    about = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", about.read_text()) if about.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    software = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {software}"


def _costs(bench: Bench) -> str:
    about = soundfile.info(bench.track)
    seconds = about.duration * bench.scale
    corner = f"{seconds:.0f} s of stereo at {about.samplerate / 1000:g} kHz"
    header = ["CPU s, one thread", "times real time", "wall s, all cores", "peak MB"]
    rows = [
        [
            title,
            f"{one.cpu_s:.2f}",
            f"{seconds / one.cpu_s:.0f}",
            f"{every.wall_s:.2f}",
            f"{every.peak_mb:.0f}",
        ]
        for title, (one, every) in bench.costs.items()
    ]
    return pages.table([corner, *header], rows) if rows else ""


@click.command()
@options.track
@click.option("--work", type=Path, default=WORK, help="Where to put 700 MB while it runs.")
@click.option("--row", "rows", type=click.Choice(list(ROWS)), multiple=True, help="Only these.")
@click.option("--repeats", type=click.IntRange(1), default=3, help="Keep the best of so many. [3]")
@options.scale
@click.option("--write", is_flag=True, help="Put the tables into docs/speed.md.")
def main(track: Path, work: Path, rows: list[str], repeats: int, scale: float, write: bool) -> None:
    """Time the peers and us in turn. Run it on an idle machine."""
    if write:
        if rows or scale != 1:
            raise click.UsageError("--write needs every row, at full length")
        pages.check_markers(PAGE, ["speed"])
    about = soundfile.info(track)
    if about.channels != 2 or not about.frames:
        raise click.UsageError(f"{track} is not a stereo recording")
    work.mkdir(parents=True, exist_ok=True)
    measured = []
    with tempfile.TemporaryDirectory(dir=work) as folder:
        bench = Bench(track.resolve(), Path(folder).resolve(), repeats, scale)
        for name in rows or ROWS:
            for row in ROWS[name](bench):
                click.echo(f"{row[0]}: {row[1]}", err=True)
                measured.append(row)
        inside = []
        if not rows or "default" in rows:
            inside.append(stages.shares(bench.decoded_track(), METHODS, repeats))
            inside.append(stages.kernel_against_peak(bench.folder))
    shortened = f" All audio is shortened to {scale:g} of its length." if scale != 1 else ""
    parts = [
        pages.table(["what", "measured", "target"], measured),
        _costs(bench),
        *inside,
        f"Measured on {hardware()}.{shortened}",
    ]
    text = "\n\n".join(filter(None, parts))
    click.echo(text)
    if write:
        pages.write_between_markers(PAGE, "speed", text)


if __name__ == "__main__":
    main()
