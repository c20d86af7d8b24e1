"""How well a verse's style is named, and how fast: python -m benchmarks.identifying FOLDER

FOLDER holds the JSON results of recordings named solea-STYLE-SINGER-YEAR, each of one verse. Each
is asked among other singers' recordings, with its style and without. Figures are weighted so that
the style is lacking two times in three.
"""

import re
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import click
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

import jondo
from benchmarks.search_speed import varied
from benchmarks.study import HELD_OUT
from jondo._base.units import Floats
from jondo._document.spans import Span
from jondo._formats.without_sound import from_rows
from jondo._study.chances import Calibration, chances_of, evidence_of
from jondo._study.distance import melody_distances
from jondo._study.identifying import Example, Identification, identify
from jondo._study.melody import Melody
from jondo._study.neighbours import in_context
from jondo._study.shortlist import Shortlister

LACKING = 2 / 3
SURE = 0.8
# A price on steep slopes. So few recordings can be split by a step, which new ones would cross.
CAUTION = 3e-6
MARGIN = 0.2  # off the log odds, since later singing has more styles that are close kin
BINS = (0, 0.1, 0.2, 0.4, 0.6, 0.8, 1)
BREATH_S = 0.25
LAST_EARLY_YEAR = 1925
SMALL_FOLDER = 4  # styles
LARGE_FOLDER = 1000  # verses


@dataclass(frozen=True)
class Trial:
    query: Example
    examples: list[Example]

    @property
    def is_known(self) -> bool:
        return any(example.label == self.query.label for example in self.examples)


def singer(example: Example) -> str:
    return example.name.split("-")[2]


def year(example: Example) -> int:
    return int(example.name.split("-")[3])


def family(example: Example) -> str:
    """A style without its number."""
    return re.sub(r"_\d.*|_\(.*", "", example.label)


def as_if_later(example: Example, rng: np.random.Generator) -> Example:
    """A synthetic later manner: slower, with nearly twice the notes, and often a phrase twice."""
    melody = example.melody
    rests = np.r_[1, melody.rests, 1]
    phrases = np.split(np.arange(len(melody)), 1 + np.flatnonzero(melody.rests > BREATH_S))
    if len(phrases) > 2 and rng.random() < 0.5:
        twice = rng.integers(len(phrases))
        phrases.insert(twice, phrases[twice])
    pace, ornament = rng.uniform(1.1, 1.4), rng.uniform(0.1, 0.35)
    rows, now = [], 0.0
    for note in np.concatenate(phrases):
        now += 1.3 * pace * rests[note] + 0.4 * (rng.random() < 0.03)
        length = melody.durations[note] * np.exp(rng.normal(0, 0.25))
        length *= pace if length > 0.25 else 1
        pitch, is_last = melody.pitches[note] + rng.normal(0, 0.12), rests[note + 1] > BREATH_S
        parts = [(length, pitch)]
        if rng.random() < (0.6 if is_last else ornament * min(length / 0.3, 2)):
            parts = [(max(0.7 * length, 0.12), pitch)]
            for step in rng.choice([-2, -1, 1, 1, 2], rng.integers(1, 4 if is_last else 3)):
                parts.append((rng.uniform(0.12, 0.22), pitch + rng.normal(step, 0.2)))
                parts.append((rng.uniform(0.12, 0.3), pitch + rng.normal(0, 0.15)))
        for duration, sung in parts:
            rows.append((now, duration, sung))
            now += duration
    return replace(example, melody=Melody(np.array(rows)))


def trials_of(queries: Sequence[Example], folder: Sequence[Example]) -> Iterator[Trial]:
    for query in queries:
        others = [example for example in folder if singer(example) != singer(query)]
        if (trial := Trial(query, others)).is_known:
            yield trial
        yield Trial(query, [example for example in others if example.label != query.label])


def in_small_folder(trial: Trial, rng: np.random.Generator) -> Trial:
    labels = rng.permutation(sorted({example.label for example in trial.examples}))
    kept = sorted(labels, key=lambda label: label != trial.query.label)[:SMALL_FOLDER]
    return Trial(trial.query, [example for example in trial.examples if example.label in kept])


def as_one_verse(melody: Melody) -> jondo.Result:
    return replace(from_rows(melody.rows, "verse"), _layers={"verses": [Span(0, melody.ends[-1])]})


def answer(trial: Trial) -> Identification:
    return identify(as_one_verse(trial.query.melody), trial.examples)[0]


def nearest_neighbour(trials: Sequence[Trial]) -> str:
    """The shares right at first and among three, by `jondo.distances` in context."""
    melodies = list(dict.fromkeys(it.melody for t in trials for it in (t.query, *t.examples)))
    matrix, hits = melody_distances(melodies), []
    for trial in trials:
        used = [melodies.index(it.melody) for it in (trial.query, *trial.examples)]
        order = np.argsort(in_context(matrix[np.ix_(used, used)])[0, 1:])
        labels = list(dict.fromkeys(trial.examples[it].label for it in order))
        hits.append((trial.query.label == labels[0], trial.query.label in labels[:3]))
    return "{:.2f}, {:.2f}".format(*np.mean(hits, axis=0))


def weights_of(known: NDArray[np.bool_]) -> Floats:
    return np.where(known, (1 - LACKING) / known.sum(), LACKING / max((~known).sum(), 1))


class Scores:
    def __init__(self, trials: Sequence[Trial]) -> None:
        answers = [answer(trial) for trial in trials]
        self.known = np.array([trial.is_known for trial in trials])
        self.weights = weights_of(self.known)
        self.baseline = nearest_neighbour([trial for trial in trials if trial.is_known])
        hits = [
            [guess.label == trial.query.label for guess in found.guesses[:3]]
            for trial, found in zip(trials, answers, strict=True)
        ]
        self.first, self.three = np.array([(hit[0], any(hit)) for hit in hits]).T
        self.chance = np.array([found.guesses[0].probability for found in answers])
        self.unknown = np.array([found.unknown for found in answers])
        self.like_none = np.array([found.like_none for found in answers])

    def mean(self, values: NDArray[np.generic], among: NDArray[np.bool_]) -> str:
        if not among.any():
            return "-"
        return f"{np.average(values[among].astype(float), weights=self.weights[among]):.2f}"

    def row(self) -> list[str]:
        known, sure = self.known, self.chance >= SURE
        ranked = self.unknown[known, None] < self.unknown[~known]
        return [
            f"{known.sum()} + {(~known).sum()}",
            self.baseline,
            f"{self.mean(self.first, known)}, {self.mean(self.three, known)}",
            f"{self.mean(self.first, sure)} of {sure.sum()}",
            self.mean(sure, known),
            f"{ranked.mean():.2f}" if ranked.size else "-",
            f"{self.mean(self.like_none, known)}, {self.mean(self.like_none, ~known)}",
        ]

    def reliability(self) -> list[str]:
        bins = np.digitize(self.chance, BINS[1:-1])
        return [
            f"{self.mean(self.chance, at)}: {self.mean(self.first, at)} ({at.sum()})"
            for at in (bins == number for number in range(len(BINS) - 1))
        ]


def show(heading: Sequence[str], rows: dict[str, list[str]]) -> None:
    lines = [heading, ["---"] * len(heading), *([title, *row] for title, row in rows.items())]
    click.echo("".join(f"| {' | '.join(line)} |\n" for line in lines))


def measure(folder: list[Example]) -> None:
    rng = np.random.default_rng(1)
    held_out = [example for example in folder if singer(example) in HELD_OUT]
    early = [example for example in folder if year(example) <= LAST_EARLY_YEAR]
    every = list(trials_of(folder, folder))

    def by(column: Callable[[Example], str]) -> list[Trial]:
        relabelled = [replace(example, label=column(example)) for example in folder]
        return [Trial(it, [other for other in relabelled if other is not it]) for it in relabelled]

    families = [replace(example, label=family(example)) for example in folder]
    sets = {
        "all singers": every,
        "held-out singers": trials_of(held_out, folder),
        "all, as if later": trials_of([as_if_later(it, rng) for it in folder], folder),
        "held out, as if later": trials_of([as_if_later(it, rng) for it in held_out], folder),
        f"after {LAST_EARLY_YEAR}, among the rest": trials_of(
            [example for example in folder if example not in early], early
        ),
        f"among {SMALL_FOLDER} styles": [in_small_folder(trial, rng) for trial in every],
        "by family of styles": trials_of(families, families),
        "by singer, each left out alone": by(singer),
        "by decade, each left out alone": by(lambda example: str(year(example) // 10)),
    }
    scores = {title: Scores(list(trials)) for title, trials in sets.items()}
    heading = ["asked", "label there + lacking", "nearest neighbour", "first, among three"]
    heading += [f"right at {SURE}"]
    heading += [f"share at {SURE}, if there", "AUC of unknown", "like none, if there and if not"]
    show(heading, {title: each.row() for title, each in scores.items()})
    heading = ["first guess's probability: share right", *(f"to {edge}" for edge in BINS[1:])]
    show(heading, {title: each.reliability() for title, each in scores.items()})


def fit(folder: list[Example]) -> Calibration:
    """The likeliest, without the held-out singers. Half of the queries are as if later."""
    rng = np.random.default_rng(0)
    folder = [example for example in folder if singer(example) not in HELD_OUT]
    later = [as_if_later(example, rng) for example in 2 * folder]
    trials = list(trials_of([*folder, *later], folder))
    styles = [example.label for example in folder]
    found = []
    for trial in trials:
        labels = [example.label for example in trial.examples]
        melodies = [example.melody for example in trial.examples]
        near = Shortlister(melodies, labels).nearest_to(trial.query.melody)
        found.append(evidence_of(near, np.array([styles.index(label) for label in labels])))
    known = np.array([trial.is_known for trial in trials])
    # A few styles have most of the recordings, and should not decide alone.
    weights = np.array([styles.count(it.query.label) ** -0.5 for it in trials])
    weights[[it.query in later for it in trials]] /= 2
    for part, share in (known, 1 - LACKING), (~known, LACKING):
        weights[part] *= share / weights[part].sum()

    def loss(values: Floats) -> float:
        truths = []
        for trial, evidence, is_known in zip(trials, found, known, strict=True):
            chances = chances_of(evidence, len(trial.query.melody), Calibration(*values))
            own = chances[evidence.labels == styles.index(trial.query.label)].sum()
            truths.append(own + 1e-3 if is_known else 1 - chances.sum())
        return float(CAUTION * np.square(values[2:5]).sum() - weights @ np.log(truths))

    fitted = Calibration(*minimize(loss, np.array(Calibration())).x.round(2).tolist())
    return fitted._replace(bias=round(fitted.bias - MARGIN, 2))


def time_large_folder(folder: list[Example]) -> None:
    rng = np.random.default_rng(0)
    large = [
        replace(example, name=str(number), melody=Melody(varied(example.melody, rng)))
        for number, example in zip(range(LARGE_FOLDER), folder * LARGE_FOLDER, strict=False)
    ]
    query = as_one_verse(folder[0].melody)
    works: dict[str, Callable[[], object]] = {
        "naming one verse": lambda: identify(query, large),
        "distances, in context": lambda: in_context(melody_distances([it.melody for it in large])),
    }
    rows = {}
    for title, work in works.items():
        cpu, wall = time.process_time(), time.perf_counter()
        work()
        rows[title] = [f"{time.process_time() - cpu:.2f}", f"{time.perf_counter() - wall:.2f}"]
    show([f"{LARGE_FOLDER:,} varied copies", "CPU time, s", "wall time, s"], rows)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path, exists=True, file_okay=False))
@click.option("--fit", "fitting", is_flag=True, help="Find the calibration instead.")
@click.option("--speed", is_flag=True, help="Time a large folder instead.")
def main(folder: Path, fitting: bool, speed: bool) -> None:
    examples = []
    for path in sorted(folder.glob("*.json")):
        result = jondo.load(path)
        melody = Melody(Melody.of(result).rows[[note.verse is not None for note in result.notes]])
        examples.append(Example(path.stem, 1, 0, result.duration, path.stem.split("-")[1], melody))
    if fitting:
        click.echo(fit(examples))
    elif speed:
        time_large_folder(examples)
    else:
        measure(examples)


if __name__ == "__main__":
    main()
