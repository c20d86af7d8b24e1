"""python -m benchmarks.confidence"""

from pathlib import Path

import click
import numpy as np
from numpy.typing import NDArray

import jondo
from benchmarks import DATA, ROOT, WORK, pages
from benchmarks.sets import SETS
from jondo._base.units import Floats
from jondo._evaluation.paper import right_notes
from jondo._formats.annotation import annotation_of

FIFTHS = ("least sure fifth", "second", "third", "fourth", "surest")


def judged(set_name: str, data: Path, work: Path) -> tuple[Floats, NDArray[np.bool_]]:
    """Each note's confidence, and whether it is right."""
    confidence, right = [], []
    for recording in SETS[set_name].recordings(data, work):
        result = jondo.transcribe(recording.audio)
        found = annotation_of(result)
        notes = found.labels if SETS[set_name].on_labels else found.notes
        assert recording.notes is not None and notes is not None
        confidence += [note.confidence for note in result.notes]
        right += list(right_notes(recording.notes, notes))
    if not right:
        raise click.UsageError(f"{data} has no recordings of the set {set_name}")
    return np.array(confidence), np.array(right)


def row(confidence: Floats, right: NDArray[np.bool_]) -> list[str]:
    fifths = np.array_split(np.argsort(confidence, kind="stable"), len(FIFTHS))
    said, found = (np.array([values[f].mean() for f in fifths]) for values in (confidence, right))
    errors_in_first = (~right[fifths[0]]).sum() / max((~right).sum(), 1)
    pairs = (f"{a:.2f}; {b:.2f}" for a, b in zip(said, found, strict=True))
    return [*pairs, f"{np.abs(said - found).mean():.3f}", f"{errors_in_first:.2f}"]


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
@click.option("--work", type=Path, default=WORK, help="Where outputs are kept.")
@click.option("--write", is_flag=True, help="Put the table into docs/accuracy.md.")
def main(data: Path, work: Path, write: bool) -> None:
    """Whether notes are right as often as their confidence says."""
    names = ("solo", "guitar", "cante", "cante+guitar")
    rows = [[f"`{name}`", *row(*judged(name, data, work))] for name in names]
    header = ["", *FIFTHS, "mean gap", "errors in the least sure fifth"]
    pages.show(ROOT / "docs/accuracy.md", "confidence", pages.table(header, rows), write)


if __name__ == "__main__":
    main()
