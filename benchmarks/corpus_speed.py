"""A study of a thousand verses, and naming one among them: python -m benchmarks.corpus_speed FOLDER

The corpus is made of copies of the JSON results in FOLDER, named solea-STYLE-SINGER-YEAR. Each is
in its own key and has a fifth of its notes changed. They keep their curves and their recordings.
"""

import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import click
import numpy as np

import jondo
from benchmarks import processes

PATTERN = "solea-{style}-{singer}-{year}"
READING = "import jondo, pathlib, sys\nfor p in pathlib.Path(sys.argv[1]).iterdir(): jondo.load(p)"


def varied(result: jondo.Result, rng: np.random.Generator) -> jondo.Result:
    key = int(rng.integers(-4, 5))
    moves = key + rng.choice([-2, -1, 0, 1, 2], len(result.notes), p=[0.04, 0.06, 0.8, 0.06, 0.04])
    notes = [
        replace(note, midi=note.midi + move, hz=note.hz * 2 ** (move / 12))
        for note, move in zip(result.notes, moves.tolist(), strict=True)
    ]
    sounding = (np.searchsorted(result.onsets, result.pitch.times, "right") - 1).clip(0)
    hz = (result.pitch.hz * 2 ** (moves[sounding] / 12)).astype(np.float32)
    tonic = None if result.tonic is None else (result.tonic + key) % 12
    return replace(result, notes=notes, pitch=jondo.Pitch(result.pitch.times, hz), tonic=tonic)


def copies(folder: Path, verses: int) -> Iterator[tuple[str, jondo.Result]]:
    rng = np.random.default_rng(0)
    results = [(path.stem, jondo.load(path)) for path in sorted(folder.glob("*.json"))]
    for number, (name, result) in enumerate(cycle(results)):
        if verses <= 0:
            return
        verses -= len(result.verses)
        yield f"{name}_{number}", varied(result, rng)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path, exists=True, file_okay=False))
@click.option("--verses", default=1000, show_default=True)
def main(folder: Path, verses: int) -> None:
    query = next(iter(sorted(folder.resolve().glob("*.json"))))
    with tempfile.TemporaryDirectory() as temporary:
        results, out = Path(temporary, "results"), Path(temporary, "study")
        for name, result in copies(folder, verses):
            result.save(results / f"{name}.json")
        labels = str(results), "--pattern", PATTERN, "--by", "style"
        identify = "-m", "jondo", "identify", str(query), *labels
        costs = {
            "reading each result once": processes.python("-c", READING, str(results)),
            "`jondo study`": processes.python("-m", "jondo", "study", *labels, "-o", str(out)),
            "`jondo identify`, making the index": processes.python(*identify),
            "`jondo identify`, from then on": processes.python(*identify),
        }
        page_mb = (out / "report.html").stat().st_size / 1e6
        corpus, start = jondo.Corpus(results, pattern=PATTERN), time.perf_counter()
        corpus.identify(query)
        call_s = time.perf_counter() - start
    click.echo("| | wall time | CPU time | CPU, to reading | memory |\n|---|---|---|---|---|")
    for title, it in costs.items():
        ratio = it.cpu_s / costs["reading each result once"].cpu_s
        click.echo(
            f"| {title} | {it.wall_s:.1f} s | {it.cpu_s:.1f} s | {ratio:.2f} "
            f"| {it.peak_mb:.0f} MB |"
        )
    click.echo(f"\n{len(corpus)} verses. The page has {page_mb:.1f} MB.")
    click.echo(f"`Corpus.identify` takes {call_s:.2f} s.")


if __name__ == "__main__":
    main()
