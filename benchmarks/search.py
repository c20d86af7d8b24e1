"""What a search finds, and whether its hits are whole: python -m benchmarks.search FOLDER

FOLDER holds the JSON results of recordings named solea-STYLE-SINGER-YEAR.
"""

from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
from scipy.signal import resample_poly

import jondo
from benchmarks.study import HELD_OUT
from jondo._base.units import Floats
from jondo._render.sound import open_recording
from jondo._study.melody import Melody

EXCERPT_S = 8
SLOWER = (113, 100)  # which is also a tone lower
LEAST_SUNG_S = 3  # of an excerpt
BREATH_S, BREAK_S = 1.0, 2.0  # in these soleás few rests lie between the two
SLACK_S = 0.002  # a hit's times are rounded
COLUMNS = (
    "queries",
    "hits",
    "under half, sung",
    "under half, in span",
    "across a break",
    "right style, singers held out",
    "right style, other singers",
)


class Query(NamedTuple):
    name: str  # of its recording
    melody: Melody


def between(melody: Melody, start: float, end: float) -> Melody:
    inside = (melody.onsets > start - SLACK_S) & (melody.ends < end + SLACK_S)
    return Melody(melody.rows[inside])


def faults(query: Melody, hit: Melody) -> tuple[bool, bool, bool]:
    """Whether it is a scrap in sung time, or in span, and whether it has a break too many."""
    sung = query.durations.sum()
    span = sung + np.minimum(query.rests, BREATH_S).sum()
    rests = zip_longest(np.sort(query.rests)[::-1], np.sort(hit.rests)[::-1], fillvalue=0)
    return (
        hit.durations.sum() < sung / 2 - SLACK_S,
        hit.ends[-1] - hit.onsets[0] < span / 2 - SLACK_S,
        any(own <= BREAK_S and theirs > max(BREAK_S, 2 * own) for own, theirs in rests),
    )


def scores(queries: list[Query], melodies: dict[str, Melody], folder: Path) -> list[str]:
    """A cell for each of COLUMNS. The style is that of the first hit by another singer."""
    labels = {name: name.split("-")[1:3] for name in melodies}
    asked, found = 0, []
    right: dict[bool, list[bool]] = {True: [], False: []}
    for name, query in queries:
        try:
            hits = jondo.search(query.rows, folder)
        except jondo.OptionError:  # too short
            continue
        asked += 1
        found += [faults(query, between(melodies[it.name], it.start, it.end)) for it in hits]
        style, singer = labels[name]
        if any(other[0] == style and other[1] != singer for other in labels.values()):
            styles = [labels[it.name][0] for it in hits if labels[it.name][1] != singer]
            right[singer in HELD_OUT].append(styles[:1] == [style])
    counts = asked, len(found), *np.reshape(found, (-1, 3)).sum(axis=0)
    return [*map(str, counts), *(f"{sum(each)} of {len(each)}" for each in right.values())]


def excerpt_starts(result: jondo.Result, count: int, rng: np.random.Generator) -> Floats:
    melody = Melody.of(result)
    starts = np.arange(0, result.duration - EXCERPT_S, 0.013)[:, None]
    inside = np.minimum(melody.ends, starts + EXCERPT_S) - np.maximum(melody.onsets, starts)
    return rng.choice(starts[inside.clip(0).sum(axis=1) >= LEAST_SUNG_S, 0], count)


def parts(results: dict[str, jondo.Result]) -> dict[str, list[Query]]:
    """Each line and verse, and three excerpts of each recording, as they were transcribed."""
    rng = np.random.default_rng(2)
    queries: dict[str, list[Query]] = {"lines": [], "excerpts": [], "verses": []}
    for name, result in results.items():
        melody = Melody.of(result)
        for layer in ("lines", "verses"):
            spans = result._layers[layer]
            queries[layer] += [Query(name, between(melody, it.start, it.end)) for it in spans]
        for start in excerpt_starts(result, 3, rng):
            queries["excerpts"].append(Query(name, between(melody, start, start + EXCERPT_S)))
    return queries


def slowed_excerpts(
    result: jondo.Result, count: int, rng: np.random.Generator
) -> Iterator[tuple[float, jondo.Result]]:
    """The start of each, and a transcription of its sound, slowed down."""
    with open_recording(result) as audio:
        samples, rate = np.concatenate(list(audio.blocks)), audio.sample_rate
    for start in excerpt_starts(result, count, rng):
        sound = samples[round(start * rate) :][: EXCERPT_S * rate]
        yield float(start), jondo.transcribe(resample_poly(sound, *SLOWER), rate)


def is_found(query: jondo.Result, folder: Path, name: str, start: float) -> bool:
    """Whether the first hit is in that recording, with most of it inside the excerpt."""
    try:
        hit = jondo.search(query, folder, top=1)[0]
    except (jondo.OptionError, IndexError):
        return False
    inside = min(hit.end, start + EXCERPT_S) - max(hit.start, start)
    return hit.name == name and inside > 0.75 * (hit.end - hit.start)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path, exists=True, file_okay=False))
@click.option(
    "--slowed", default=1, show_default=True, help="Excerpts of each recording to transcribe anew."
)
def main(folder: Path, slowed: int) -> None:
    results = {path.stem: jondo.load(path) for path in sorted(folder.glob("*.json"))}
    melodies = {name: Melody.of(result) for name, result in results.items()}
    click.echo(f"| | {' | '.join(COLUMNS)} |\n|---|{'---|' * len(COLUMNS)}")
    for title, queries in parts(results).items():
        click.echo(f"| {title} | {' | '.join(scores(queries, melodies, folder))} |")
    rng = np.random.default_rng(1)
    found = [
        is_found(query, folder, name, start)
        for name, result in results.items()
        if slowed
        for start, query in slowed_excerpts(result, slowed, rng)
    ]
    if found:
        click.echo(f"\nThe first hit is the right place for {sum(found)} of {len(found)} excerpts.")


if __name__ == "__main__":
    main()
