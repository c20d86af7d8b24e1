"""Whether a study finds what was put there: python -m benchmarks.corpus FOLDER

FOLDER holds the JSON results of real verses.
"""

from collections.abc import Sequence
from pathlib import Path

import click
import numpy as np

import jondo
from jondo._base.units import Floats
from jondo._formats.without_sound import from_rows
from jondo._study.melody import Melody

COPIES, CHANGED, DROPPED = 9, 0.15, 0.10
FIGURE_NOTES, PLACES, PLACES_WANTED, RANK_WANTED = 9, 12, 10, 5
SCALE = np.array([-2, 0, 1, 3, 4, 5, 7, 8, 10, 12])  # of a soleá, in semitones from its tonic
JITTER = 0.1  # semitones: how far a planted note strays


def faulty_copy(rows: Floats, rng: np.random.Generator) -> Floats:
    """In its own key and at its own pace. Half of the copies close the gap that a note leaves."""
    rows, count = rows.copy(), len(rows)
    changed = rng.choice(count, round(CHANGED * count), replace=False)
    rows[changed, 2] += rng.choice([-3, -2, -1, 1, 2, 3], len(changed))
    is_dropped = rng.permutation(count) < round(DROPPED * count)
    rows[:, 0] -= rng.integers(2) * np.cumsum(is_dropped * rows[:, 1])
    pace = rng.uniform(0.8, 1.25)
    return np.asarray(rows[~is_dropped] * [pace, pace, 1] + [0, 0, rng.uniform(-4, 4)])


def typical_likeness(rows: Floats, rng: np.random.Generator) -> float:
    """The lesser of the share of the original that is found, and that of the rest that is right."""
    copies = [from_rows(faulty_copy(rows, rng), "copy") for _ in range(COPIES)]
    found = jondo.compare(from_rows(rows, "original"), jondo.Corpus(copies).align().typical)
    return min(found.matched, found.b_matched)


def random_figure(rng: np.random.Generator) -> Floats:
    """Durations and pitches: mostly steps in the scale, as cante has them."""
    degrees = [int(rng.integers(2, 7))]
    while len(degrees) < FIGURE_NOTES:
        following = degrees[-1] + int(rng.choice([-2, -1, -1, -1, 1, 1, 1, 2]))
        degrees += [following] * (0 <= following < len(SCALE))
    return np.column_stack([rng.uniform(0.15, 0.4, FIGURE_NOTES), SCALE[degrees]])


def planted(rows: Floats, figure: Floats, rng: np.random.Generator) -> tuple[Floats, float]:
    """The melody with the figure between two of its notes, and the time of its middle."""
    at, durations = int(rng.integers(5, len(rows) - 5)), figure[:, 0] * rng.uniform(0.75, 1.3)
    pitches = figure[:, 1] - figure[0, 1] + rows[at, 2] + rng.integers(-2, 3)
    onsets = rows[at, 0] + np.cumsum(durations) - durations
    put = np.column_stack([onsets, durations, pitches + rng.normal(0, JITTER, len(pitches))])
    later = rows[at:] + np.array([durations.sum(), 0, 0])
    return np.concatenate([rows[:at], put, later]), float(onsets[len(onsets) // 2])


def planted_rank(melodies: Sequence[Floats], rng: np.random.Generator) -> int | None:
    """From 1: that of the first pattern that has enough of the planted places."""
    figure, rows, middles = random_figure(rng), list(melodies), {}
    for host in rng.choice(len(rows), PLACES, replace=False).tolist():
        rows[host], middles[str(host)] = planted(rows[host], figure, rng)
    corpus = jondo.Corpus([from_rows(it, str(number)) for number, it in enumerate(rows)])
    for rank, pattern in enumerate(corpus.patterns(), 1):
        places = {o.name for o in pattern.occurrences if o.start < middles.get(o.name, -1) < o.end}
        if len(places) >= PLACES_WANTED:
            return rank
    return None


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path, exists=True, file_okay=False))
@click.option("--figures", default=50, show_default=True, help="How many to plant, one at a time.")
@click.option("--seed", default=3, show_default=True)
def main(folder: Path, figures: int, seed: int) -> None:
    rng = np.random.default_rng(seed)
    results = [jondo.load(path) for path in sorted(folder.glob("*.json"))]
    melodies = [Melody.of(result).rows for result in results]
    ranks = [planted_rank(melodies, rng) or np.inf for _ in range(figures)]
    click.echo(
        f"A planted figure is among the first {RANK_WANTED}, with {PLACES_WANTED} of its places, "
        f"{sum(it <= RANK_WANTED for it in ranks)} times in {figures}. "
        f"It is first {ranks.count(1)} times."
    )
    likeness = np.array([typical_likeness(rows, rng) for rows in melodies])
    click.echo(
        f"The typical melody is the original at {likeness.mean():.3f} on average, and at 0.93 or "
        f"more for {(likeness >= 0.93).sum()} of {len(likeness)}. The least: {likeness.min()}"
    )


if __name__ == "__main__":
    main()
