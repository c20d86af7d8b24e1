"""python -m benchmarks.keys"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import click
import numpy as np

import jondo._core as _core
from benchmarks import DATA, ROOT, WORK, key_sets, pages
from benchmarks.key_sets import Melody
from benchmarks.systems import Folders
from jondo._document.result import MODES

PAGE = ROOT / "docs" / "mode.md"
HEADER = ("melodies", "count", "right key", "unsure", "wrong key", "called Phrygian")
EXCERPT_S = 10


def shares(melodies: Sequence[Melody]) -> dict[str, float]:
    """A tonic with no mode is unsure."""
    counts: Counter[str] = Counter()
    for melody in melodies:
        tonic, mode = _core.find_key(melody.notes, melody.pitch_classes)
        counts["unsure" if not mode else "right" if (tonic, mode) in melody.keys else "wrong"] += 1
        counts["phrygian"] += mode == "phrygian"
    return {it: counts[it] / len(melodies) for it in ("right", "unsure", "wrong", "phrygian")}


def _opening(melody: Melody) -> Melody:
    return replace(melody, notes=melody.notes[melody.notes[:, 0] < melody.notes[0, 0] + EXCERPT_S])


def unseen(folders: Folders) -> Iterator[tuple[str, list[Melody]]]:
    rng = np.random.default_rng(1)
    soleas, folk = key_sets.soleas(folders, False), key_sets.folk_songs(folders, False)
    alone = [Melody(melody.notes, melody.keys) for melody in soleas]
    yield "Soleás, recorded", soleas
    yield "… from their notes alone", alone
    yield f"… from the notes of their first {EXCERPT_S} s", list(map(_opening, alone))
    for mode in MODES[1:]:
        yield f"… their notes put into {mode}", [key_sets.in_mode(rng, it, mode) for it in alone]
    for mode in MODES[1:]:
        yield f"Folk songs in {mode}, as notes", [it for it in folk if it.keys[0][1] == mode]
    yield "Sight-singing, recorded", key_sets.sight_singing(folders, False)
    yield "Pop songs with a band, recorded", key_sets.karaoke(folders, False)
    yield "Synthetic notes with no key", key_sets.keyless(1, 200)


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings. [../shared/data]")
@click.option("--work", type=Path, default=WORK, help="Where outputs are kept. [work/benchmarks]")
@click.option("--write", is_flag=True, help="Put the table into docs/mode.md.")
def main(data: Path, work: Path, write: bool) -> None:
    """Score the tonic and the mode on melodies that the weights were not fitted on."""
    if write:
        pages.check_markers(PAGE, ["keys"])
    rows = [
        [title, str(len(melodies)), *(f"{share:.2f}" for share in shares(melodies).values())]
        for title, melodies in unseen(Folders(data, work))
        if melodies
    ]
    click.echo(pages.table(HEADER, rows))
    if write:
        pages.write_between_markers(PAGE, "keys", pages.table(HEADER, rows))


if __name__ == "__main__":
    main()
