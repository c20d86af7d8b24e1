"""python -m benchmarks.cadences"""

import warnings
from pathlib import Path

import click
import numpy as np

import jondo
from benchmarks import DATA, ROOT, pages
from jondo._base.units import to_midi
from training import corpus

DOUBTFUL_UNDER = 0.5  # as in the editor
HELD_S, SHORT_S = 0.6, 0.35


def jumps_an_octave(result: jondo.Result) -> bool:
    """From one frame of a contour to the next, give or take two semitones."""
    return bool((np.abs(np.abs(np.diff(to_midi(result.pitch.hz))) - 12) < 2).any())


def ends_on_a_stray(result: jondo.Result) -> bool:
    """Whether a short note of another name follows the last held one, with no breath between."""
    if len(result.notes) < 2:
        return False
    held, last = result.notes[-2:]
    is_joined = last.onset - held.onset - held.duration < 0.2
    return (
        is_joined and held.duration >= HELD_S and last.duration < SHORT_S and last.midi != held.midi
    )


def shares(results: list[jondo.Result]) -> dict[str, float]:
    notes = [note for result in results for note in result.notes]
    plain = [note for note in notes if note.duration > 1 and abs(note.cents) <= 25]
    found = {
        "the curve jumps an octave inside a contour": list(map(jumps_an_octave, results)),
        "it ends on a short stray note": list(map(ends_on_a_stray, results)),
        "doubtful notes, of those over 1 s and within 25 cents": [
            note.confidence < DOUBTFUL_UNDER for note in plain
        ],
        "doubtful notes, of all": [note.confidence < DOUBTFUL_UNDER for note in notes],
    }
    return {name: float(np.mean(flags)) for name, flags in found.items()}


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
@click.option("--write", is_flag=True, help="Put the table into docs/accuracy.md.")
def main(data: Path, write: bool) -> None:
    """Count the faults that need no annotation to be seen, in the historic soleás."""
    warnings.simplefilter("ignore", jondo.JondoWarning)
    apart = corpus.historic_paths(data, "test")
    if not apart:
        raise click.UsageError(f"{data} has no soleás")
    heard = corpus.historic_paths(data, "train") + corpus.historic_paths(data, "tune")
    sets = {f"{len(apart)} kept apart": apart, f"{len(heard)} trained or tuned on": heard}
    columns = [shares([jondo.transcribe(path) for path in paths]) for paths in sets.values()]
    targets = ("≤ 0.04", "≤ 0.02", "≤ 0.15", "")
    rows = [
        [name, *(f"{column[name]:.3f}" for column in columns), target]
        for name, target in zip(columns[0], targets, strict=True)
    ]
    pages.show(
        ROOT / "docs/accuracy.md", "cadences", pages.table(["", *sets, "target"], rows), write
    )


if __name__ == "__main__":
    main()
