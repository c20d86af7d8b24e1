"""python -m benchmarks.live_sound"""

from pathlib import Path

import click
import numpy as np

import jondo
from benchmarks import DATA, ROOT, live_changes, pages
from benchmarks.live_changes import Change
from jondo._base.units import Floats
from jondo._evaluation import note_scores
from jondo._formats.annotation import annotation_of, read_notes
from training import corpus, soundfonts
from training.corpus import RATE

# With the share of the clean note F that each should keep.
CHANGES: dict[str, tuple[Change, float]] = {
    "period doubling": (live_changes.doubled, 0.93),
    "an echo at -10 dB": (live_changes.echoed, 0.92),
    "a hall as loud as the direct sound": (live_changes.in_hall, 0.87),
    "a solo between verses": (live_changes.with_solo(soundfonts.FLUID), 0.97),
    "a solo from a sound font that was kept apart": (
        live_changes.with_solo(soundfonts.KEPT_APART),
        0.97,
    ),
}
DRAWS = 2  # of each change, for each recording


def note_f(audio: Floats, notes: Floats) -> float:
    found = annotation_of(jondo.transcribe(audio.astype(np.float32), RATE)).notes
    assert found is not None
    return note_scores(notes, found)["note_f"]


def changed_f(songs: list[tuple[Floats, Floats]], change: Change, draws: int = DRAWS) -> float:
    rng = np.random.default_rng(30)
    return float(np.mean([note_f(*change(rng, *song)) for song in songs * draws]))


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
@click.option("--write", is_flag=True, help="Put the table into docs/accuracy.md.")
def main(data: Path, write: bool) -> None:
    """Score the default method on the set `solo`, made hoarse or put on a stage."""
    paths = sorted((data / "test/solo").glob("*.opus"))
    if not paths:
        raise click.UsageError(f"{data} has no recordings of the set solo")
    for font in (soundfonts.FLUID, soundfonts.KEPT_APART):
        if not Path(font).exists():
            raise click.UsageError(
                "needs Debian's fluidsynth, fluid-soundfont-gm and csound-soundfont"
            )
    songs = [(corpus.read(path), read_notes(path.with_suffix(".notes.csv"))) for path in paths]
    clean, rows = np.mean([note_f(*song) for song in songs]), []
    for name, (change, target) in CHANGES.items():
        found = changed_f(songs, change)
        missed = ": missed" * bool(found / clean < target)
        rows.append([name, f"{found:.3f}", f"{found / clean:.3f}{missed}", f"≥ {target}"])
    table = pages.table(["with", "note F", "share of the clean note F", "target"], rows)
    pages.show(ROOT / "docs/accuracy.md", "live", table, write)


if __name__ == "__main__":
    main()
