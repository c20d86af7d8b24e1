"""python -m benchmarks.speech"""

from pathlib import Path
from typing import Any

import click
import numpy as np

import jondo
from benchmarks import DATA, ROOT, pages
from jondo._base.units import Floats
from training import corpus
from training.corpus import RATE

PROMPTS = 120  # of each speaker
IN_A_ROW = 12


def under_notes(recordings: list[Floats], **options: Any) -> float:
    """Seconds."""
    results = (jondo.transcribe(audio, RATE, **options) for audio in recordings)
    return sum(note.duration for result in results for note in result.notes)


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
@click.option("--write", is_flag=True, help="Put the table into docs/accuracy.md.")
def main(data: Path, write: bool) -> None:
    """The share of speech and of singing that lies under a note, for voices that are kept apart."""
    speakers = corpus.speech("test")
    if not speakers:
        raise click.UsageError("needs Debian's asterisk-core-sounds-fr-g722 and -it-g722")
    sets = {}
    for name, utterances in speakers.items():
        language = {"fr": "French", "it": "Italian"}[name[:2]]
        some = utterances[:: max(len(utterances) // PROMPTS, 1)][:PROMPTS]
        sets[f"{language} speech, each prompt alone"] = some
        sets[f"{language} speech, {IN_A_ROW} in a row"] = [
            np.concatenate(some[first : first + IN_A_ROW])
            for first in range(0, len(some), IN_A_ROW)
        ]
    sets["soleás"] = list(map(corpus.read, corpus.historic_paths(data, "test")))
    sets["makam"] = list(map(corpus.read, corpus.makam_paths(data, "test")))
    rows = []
    for name, recordings in sets.items():
        seconds = max(sum(map(len, recordings)), 1) / RATE
        covered = (under_notes(recordings, vocal_filter=on) / seconds for on in (True, False))
        rows.append([name, *(f"{share:.3f}" for share in covered)])
    table = pages.table(["", "default", "`vocal_filter=False`"], rows)
    pages.show(ROOT / "docs/accuracy.md", "speech", table, write)


if __name__ == "__main__":
    main()
