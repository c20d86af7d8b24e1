"""How well styles of soleá are told apart: python -m benchmarks.study FOLDER

FOLDER holds the JSON results of recordings named solea-STYLE-SINGER-YEAR.
"""

from collections.abc import Collection
from pathlib import Path

import click
import numpy as np
from numpy.typing import NDArray

import jondo
from jondo._base.units import Floats
from jondo._study.melody import Melody

# No setting of `distances` was tuned on their recordings.
HELD_OUT = ("manuel_torre", "niño_de_cabra", "el_canario", "revuelta", "juan_mojama", "el_garrido")
BASELINE_PITCHES = 120
FEWEST_DRAWN = 3  # recordings of a style

Labels = NDArray[np.str_]


def mean_average_precision(
    distances: Floats, styles: Labels, singers: Labels, asking: Collection[str]
) -> tuple[float, int]:
    """Of finding a style among other singers' recordings, and the number of queries."""
    precisions = []
    for query in np.flatnonzero(np.isin(singers, list(asking))):
        others = singers != singers[query]
        right = (styles == styles[query])[others][np.argsort(distances[query, others])]
        if right.any():
            precisions.append((np.cumsum(right) / np.arange(1, len(right) + 1))[right].mean())
    return float(np.mean(precisions)) if precisions else np.nan, len(precisions)


def baseline(results: list[jondo.Result]) -> Floats:
    """Plain time warping over pitches at equal steps of sung time, about their median."""
    rows = []
    for melody in map(Melody.of, results):
        sung = np.cumsum(melody.durations)
        steps = (np.arange(BASELINE_PITCHES) + 0.5) * sung[-1] / BASELINE_PITCHES
        rows.append(melody.pitches[np.searchsorted(sung, steps)])
    pitches = np.array(rows) - np.median(rows, axis=1, keepdims=True)
    # Every pair at once, a row of their cost matrices at a time.
    total = np.full((BASELINE_PITCHES + 1, len(rows), len(rows)), np.inf)
    total[0] = 0
    for i in range(BASELINE_PITCHES):
        above, total = total, np.full_like(total, np.inf)
        for j in range(BASELINE_PITCHES):
            before = np.minimum(np.minimum(above[j], above[j + 1]), total[j])
            total[j + 1] = before + abs(pitches[:, i, None] - pitches[None, :, j])
    return np.asarray(total[-1])


def draw(distances: Floats, styles: Labels, singers: Labels, path: Path) -> None:
    """A tree that knows nothing of the styles, with each leaf in its style's colour."""
    from matplotlib import colormaps
    from matplotlib.figure import Figure
    from scipy.cluster.hierarchy import dendrogram, linkage
    from scipy.spatial.distance import squareform

    names, counts = np.unique(styles, return_counts=True)
    drawn = np.flatnonzero(np.isin(styles, names[counts >= FEWEST_DRAWN]))
    tree = linkage(squareform(distances[np.ix_(drawn, drawn)]), "average", optimal_ordering=True)
    figure = Figure(figsize=(8, 1 + 0.17 * len(drawn)), layout="constrained")
    axes = figure.subplots()
    labels = [f"{styles[i]}: {singers[i]}".replace("_", " ").title() for i in drawn]
    leaves = dendrogram(
        tree, labels=labels, orientation="left", ax=axes, link_color_func=lambda _: "0.4"
    )["leaves"]
    palette = [*map(colormaps["tab10"], (0, 1, 2, 3, 4, 5, 6, 7, 9)), "black", "olive", "navy"]
    palette += ["teal", "magenta", "darkgoldenrod", "maroon"]
    order = list(dict.fromkeys(styles[drawn[leaves]]))
    for label, leaf in zip(axes.get_yticklabels(), leaves, strict=True):
        label.set(color=palette[order.index(styles[drawn[leaf]]) % len(palette)], fontsize=9)
    axes.set_xlabel("distance")
    axes.spines[["left", "top", "right"]].set_visible(False)
    figure.savefig(path, dpi=100)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path, exists=True, file_okay=False))
@click.option("--plot", type=Path, help="Draw the styles that are sung most, in this file.")
def main(folder: Path, plot: Path | None) -> None:
    paths = sorted(folder.glob("*.json"))
    results = [jondo.load(path) for path in paths]
    styles, singers = np.array([path.stem.split("-")[1:3] for path in paths]).T
    in_context = jondo.distances(results)
    if plot:
        draw(in_context, styles, singers, plot)
    click.echo("| mean average precision | singers held out | all singers |\n|---|---|---|")
    for title, distances in {
        "baseline": baseline(results),
        "distances, context=False": jondo.distances(results, context=False),
        "distances": in_context,
    }.items():
        scores = (
            mean_average_precision(distances, styles, singers, s) for s in (HELD_OUT, singers)
        )
        click.echo(f"| {title} | " + " | ".join(f"{s:.3f} ({n} queries)" for s, n in scores) + " |")


if __name__ == "__main__":
    main()
