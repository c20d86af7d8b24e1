"""Searches for the alignment's costs, on the tuning singers, with the built-in phone network.

It prints them for plugin/lyrics/alignment.h.
"""

from functools import cache
from pathlib import Path

import click
import numpy as np

import jondo._core as _core
from jondo._base.units import Floats
from training import corpus
from training.cache import Cache
from training.words import soleas, trials
from training.words.clips import Heard, heard
from training.words.trials import Trial

LEAST_GAIN = 0.0015  # a smaller one is chance


@cache
def _hearing(recording: Path) -> tuple[Floats, Heard]:
    clip = heard(corpus.read(recording))
    return _core.hear_phones(clip.bands, clip.pitch), clip


def score(some: list[Trial], costs: dict[str, float]) -> float:
    """The share of words that are near enough, with a soft edge so that small gains show."""
    errors = []
    for trial in some:
        phones, clip = _hearing(trial.recording)
        words = _core.place_heard(trial.text, phones, clip.pitch, clip.notes, costs)["words"]
        errors.append(trial.errors_s([start for start, _, _ in words]))
    return float(np.clip(1.5 - np.concatenate(errors) / trials.NEAR_S, 0, 1).mean())


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--work", type=click.Path(path_type=Path), default="work/words", show_default=True)
def main(data: Path, work: Path) -> None:
    cante = list(map(trials.of_solea, soleas.taught(data, "tune", Cache(work))))
    makam = trials.of_makam(data, "tune")
    groups = [
        (0.3, cante),
        (0.25, makam),
        (0.15, list(trials.lacking_repeats(cante))),
        (0.1, list(trials.lacking_a_line(cante))),
        (0.1, list(trials.lacking_fillers(cante))),
        (0.1, list(trials.with_a_wrong_line(cante, in_place=False))),
    ]

    def overall(costs: dict[str, float]) -> float:
        return sum(share * score(some, costs) for share, some in groups)

    costs = _core.alignment_costs()
    best = overall(costs)
    for name in list(costs):
        for factor in (0.6, 1.6):
            while (
                found := overall(tried := costs | {name: costs[name] * factor})
            ) > best + LEAST_GAIN:
                best, costs = found, tried
        click.echo(f"{name} = {costs[name]:.2g}  ({best:.3f})")


if __name__ == "__main__":
    main()
