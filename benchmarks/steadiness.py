"""python -m benchmarks.steadiness"""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np

import jondo
from benchmarks import DATA, ROOT, pages
from jondo._base.units import Floats
from jondo._evaluation import note_scores
from jondo._formats.annotation import annotation_of
from training import corpus
from training.copies import Copy, copy_of, in_a_room
from training.corpus import RATE

DELAYS_MS = (1, 4, 7, 10, 13, 16, 19)
COLUMNS = ("delayed, mean", "delayed, worst", "3 % faster", "in a room")


def copies(audio: Floats, seed: int) -> Iterator[tuple[str, Copy]]:
    for delay_ms in DELAYS_MS:
        yield f"{delay_ms} ms", copy_of(audio, delay_s=delay_ms / 1000)
    yield "3 % faster", copy_of(audio, faster_percent=3)
    yield "in a room", in_a_room(np.random.default_rng(seed), audio)


def _notes(copy: Copy) -> dict[str, Floats]:
    found = annotation_of(jondo.transcribe(copy.audio, RATE))
    assert found.labels is not None and found.notes is not None
    return {"labels": copy.to_original(found.labels), "as sung": copy.to_original(found.notes)}


def agreement(recordings: list[Floats]) -> dict[str, dict[str, float]]:
    """Mean note F between each recording's notes and those of its copies: by pitch and column."""
    scores: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for seed, audio in enumerate(recordings):
        original = _notes(copy_of(audio))
        for name, copy in copies(audio, seed):
            for pitch, notes in _notes(copy).items():
                scores[pitch][name].append(note_scores(original[pitch], notes)["note_f"])
    means = {p: {name: float(np.mean(f)) for name, f in by.items()} for p, by in scores.items()}
    for row in means.values():
        delayed = [row.pop(f"{delay_ms} ms") for delay_ms in DELAYS_MS]
        row |= {"delayed, mean": float(np.mean(delayed)), "delayed, worst": min(delayed)}
    return means


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
@click.option("--write", is_flag=True, help="Put the table into docs/accuracy.md.")
def main(data: Path, write: bool) -> None:
    """Score the default method against itself, on copies of the singers that are kept apart."""
    rows = []
    sets = {
        "soleás": corpus.historic_paths(data, "test"),
        "makam": corpus.makam_paths(data, "test"),
    }
    for name, paths in sets.items():
        if not paths:
            raise click.UsageError(f"{data} has no {name}")
        for pitch, row in agreement([corpus.read(path) for path in paths]).items():
            rows.append([f"{len(paths)} {name}, {pitch}", *(f"{row[c]:.3f}" for c in COLUMNS)])
    pages.show(ROOT / "docs/accuracy.md", "steadiness", pages.table(["", *COLUMNS], rows), write)


if __name__ == "__main__":
    main()
