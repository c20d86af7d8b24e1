"""A phrase query over a large archive, beside librosa: python -m benchmarks.search_speed FOLDER

The archive is made of copies of the results in FOLDER, each in its own key and at its own pace,
with its notes disturbed. It is written as note files, which give the same index as JSON does.
"""

import json
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path

import click
import numpy as np

import jondo
from benchmarks import processes
from jondo._base.units import Floats
from jondo._study.folder import Kind
from jondo._study.index import stamp_of
from jondo._study.melody import Melody
from jondo._study.store import NAME, Fresh, Store

QUERY_S = 8
PEER_RATE = 10  # frames for a second of singing: two for a usual note
PEER_BLOCK = 20_000  # frames for a call, so that its overhead does not count


def varied(melody: Melody, rng: np.random.Generator) -> Floats:
    rows = melody.rows.copy()
    rests = np.r_[rows[0, 0], melody.rests]
    pace = rng.uniform(0.8, 1.25)
    rows[:, 1] *= pace * np.exp(rng.normal(0, 0.2, len(rows)))
    rows[:, 0] = np.cumsum(pace * rests + rows[:, 1]) - rows[:, 1]
    strays = rng.choice([-2, -1, 0, 1, 2], len(rows), p=[0.04, 0.06, 0.8, 0.06, 0.04])
    rows[:, 2] += rng.uniform(-5, 5) + rng.normal(0, 0.15, len(rows)) + strays
    return rows


def tracks(melodies: list[Melody], hours: float, minutes: float) -> Iterator[Floats]:
    rng = np.random.default_rng(0)
    left_s = 3600 * hours
    while left_s > 0:
        parts: list[Floats] = []
        length = 0.0
        while not parts or length < 60 * minutes:
            parts.append(
                varied(melodies[rng.integers(len(melodies))], rng) + np.array([length, 0, 0])
            )
            length = parts[-1][-1, :2].sum() + 1
        left_s -= length
        yield np.concatenate(parts)


def write(path: Path, rows: Floats) -> None:
    path.write_text("%.3f,%.3f,%.2f\n" * len(rows) % tuple(rows.ravel().tolist()))


def indexed(path: Path, rows: Floats) -> Fresh:
    write(path, rows)
    return Fresh(path.name, stamp_of(str(path), Kind.NOTES), "", Melody(rows))


def peer_frames(rows: Floats) -> Floats:
    sung = np.cumsum(rows[:, 1])
    return np.asarray(rows[np.searchsorted(sung, np.arange(0, sung[-1], 1 / PEER_RATE)), 2])


def librosa_s(query: Floats, archive: Floats) -> float:
    """CPU time in one key, with the frames already in memory and no path traced."""
    import librosa

    def run(frames: Floats) -> None:
        librosa.sequence.dtw(query[None], frames[None], subseq=True, backtrack=False)[-1].argmin()

    run(archive[:1000])  # which compiles it
    start = time.process_time()
    for at in range(0, len(archive), PEER_BLOCK):
        run(archive[at : at + PEER_BLOCK + 2 * len(query)])
    return time.process_time() - start


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path, exists=True, file_okay=False))
@click.option("--hours", default=600.0, show_default=True, help="The size of the archive.")
@click.option("--minutes", default=3.0, show_default=True, help="The least length of a track.")
@click.option("--repeats", default=3, show_default=True, help="Of our queries; the best counts.")
@click.option("--no-peer", is_flag=True, help="Leave librosa out.")
def main(folder: Path, hours: float, minutes: float, repeats: int, no_peer: bool) -> None:
    first, *others = (Melody.of(jondo.load(path)) for path in sorted(folder.glob("*.json")))
    # The first melody is in the archive once, so that the search has a right answer.
    query = first.rows[first.onsets > first.ends[-1] - QUERY_S] * [1.13, 1.13, 1] - [0, 0, 2]
    with tempfile.TemporaryDirectory() as work:
        archive, asked, frames = Path(work, "archive"), Path(work, "query.notes.csv"), []
        archive.mkdir()
        write(asked, query)
        write(archive / "wanted.notes.csv", first.rows)
        with closing(Store(archive / NAME)) as store:
            # Straight into the index: reading the files back would take most of the run.
            numbered = enumerate(tracks(others, hours, minutes))
            while batch := list(islice(numbered, 500)):
                store.add([indexed(archive / f"{n}.notes.csv", rows) for n, rows in batch])
                frames += [peer_frames(rows).astype(np.float32) for _, rows in batch]
        command = ("-m", "jondo", "search", str(asked), str(archive), "--json")
        (whole,) = processes.in_turn(repeats, lambda: processes.python(*command))
        calls = []
        for _ in range(repeats):
            start = time.process_time()
            hits = jondo.search(asked, archive)
            calls.append(time.process_time() - start)
        report = {
            "hours": hours,
            "files": len(frames) + 1,
            "first hit": hits[0].name,
            "index, MB": round((archive / NAME).stat().st_size / 1e6),
            "jondo search, CPU s": round(whole.cpu_s, 2),
            "jondo search, wall s": round(whole.wall_s, 2),
            "jondo search, peak MB": round(whole.peak_mb),
            "jondo.search(), CPU s": round(min(calls), 2),
        }
    if not no_peer:
        peer_s = librosa_s(peer_frames(query), np.concatenate(frames))
        report |= {
            "librosa, CPU s": round(peer_s, 1),
            "times faster": round(peer_s / min(calls), 1),
        }
    click.echo(json.dumps(report, indent=2))


if __name__ == "__main__":
    main()
