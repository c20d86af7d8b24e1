"""Trains the phone network, and then the networks that find verses and lines.

It writes both files to the work folder, where a run that is stopped goes on where it was.
"""

import math
from functools import partial
from pathlib import Path

import click
import numpy as np

from jondo._base.atomic import replacing
from jondo._learning.fit import Schedule
from jondo._learning.network import Network
from training import corpus, form, labelling
from training.cache import Cache
from training.threads import each_seeded
from training.words import clips, material, remixes, resung, soleas, solfege, spoken, student
from training.words.remixes import Remix
from training.words.soleas import Solea
from training.words.student import Example

WIDTH, DILATIONS = 112, (1, 2, 4, 1, 2, 8)
# Steps and rate. The first round hears no real singing; each labels the soleás for the next.
# A longer last round learns the soleás by heart, and does worse on other singers.
ROUNDS = ((900, 0.005), (600, 0.004), (700, 0.004), (2200, 0.004))
SUNG_SPEECH = 2400  # clips of 12 s
REMIX_EVERY = 110  # strides of a soleá


def trained_phones(data: Path, cache: Cache, taught: list[Solea], length: float) -> Network:
    def scaled(count: float) -> int:
        return math.ceil(count * length)

    stems = [solea.stem() for solea in taught]
    mixer = remixes.mixer_of(data, [it for stem in stems for it in labelling.guitar_of(stem)])
    cache = cache.after(clips, material, remixes, resung, soleas, solfege, spoken, student, length)
    speech = cache.get("speech", lambda: material.aligned_speech(scaled(200)))
    curves = [stem.midi[stem.midi > 0] for stem in stems]
    sung = cache.get(
        "sung", lambda: material.sung_speech(speech, curves, mixer, scaled(SUNG_SPEECH))
    )
    said = [(utterance.clip, alignment.labels) for utterance, alignment in speech]

    def copies(rng: np.random.Generator, stem: corpus.Stem) -> list[Remix]:
        count = scaled(len(stem.midi) / 2 / REMIX_EVERY)
        return [remixes.remixed(rng, mixer, stem) for _ in range(count)]

    remixed = cache.get("remixed", lambda: each_seeded(copies, stems, np.random.default_rng(33)))

    def real(weights: bytes) -> list[tuple[float, list[Example]]]:
        labels = [soleas.labelled(solea, weights).labels for solea in taught]
        pairs = zip(remixed, labels, strict=True)
        return [
            (0.05, [(solea.clip, own) for solea, own in zip(taught, labels, strict=True)]),
            (0.36, [(it.clip, it.labels(own)) for some, own in pairs for it in some]),
        ]

    network = student.new_student(WIDTH, DILATIONS)
    steady = [(0.45, sung), (0.05, said)]
    for number, (steps, rate) in enumerate(ROUNDS):
        weights, schedule = network.to_bytes(), Schedule(scaled(steps), rate, number, muon=True)
        kept = cache.after(weights, schedule)
        if number == 2:  # by now it hears well enough to tell the key of the solfège
            names = kept.get(
                "solfege", partial(material.sight_singing, data, weights, mixer, scaled(5))
            )
            steady += [(0.09, names)] * bool(names)
        pools = steady + (real(weights) if number else [])
        network = kept.get(
            "phones",
            partial(student.trained, network, pools, schedule, kept.path("phones", ".npz")),
        )
    return student.rounded(network)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--work", type=click.Path(path_type=Path), default="work/words", show_default=True)
@click.option(
    "--length",
    type=click.FloatRange(0.01, 10),
    default=1.0,
    show_default=True,
    help="The share of the steps and of the remixes to take.",
)
def main(data: Path, work: Path, length: float) -> None:
    taught = soleas.taught(data, "train", Cache(work))
    if not taught:
        raise click.ClickException(f"{data}: has no soleás with letras: see docs/training.md")
    network = trained_phones(data, Cache(work).after(*(it.text for it in taught)), taught, length)
    phones = network.to_bytes(np.float16)  # its weights have only 9 bits
    files = {"phones": phones, "form": form.trained_form(taught, phones, length)}
    for name, content in files.items():
        with replacing(work / f"{name}.safetensors") as path:
            path.write_bytes(content)
    click.echo(f"Copy phones.safetensors and form.safetensors from {work} to models/.")


if __name__ == "__main__":
    main()
