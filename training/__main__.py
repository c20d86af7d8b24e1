"""Makes both networks from nothing and writes their weights into the C++ sources.

Every step keeps its result in the work folder, so a run that is stopped goes on where it was.
"""

from collections import defaultdict
from functools import partial
from pathlib import Path

import click
import numpy as np
import torch

from training import corpus, export, labelling, validation, voices
from training.backings import make_backings
from training.corpus import Stem, cached
from training.decoder import train_decoder
from training.mixing import Mixer, Pool
from training.networks import Tracker, note_decoder
from training.performances import FRAMES, Performance, perform, without_offset
from training.tracker import BACKING_SHARES, train_tracker

Stems = dict[str, list[Stem]]


def first_stems(data: Path, work: Path) -> tuple[Stems, Stems]:
    """The voices whose pitch is known from the start, and the backings."""
    backings = cached(work / "backings.pkl", lambda: make_backings(data))
    backings["bands"] = cached(work / "bands.pkl", lambda: corpus.mir1k_bands(data))
    mir1k = cached(work / "mir1k.pkl", lambda: corpus.mir1k_voices(data))

    def resung() -> list[Stem]:
        banks = voices.syllable_banks(corpus.ssvd(data) + mir1k[::4])
        return [voices.sung_cante(seed, banks, True) for seed in range(400)]

    return {
        "mir1k": mir1k,
        "resung": cached(work / "resung.pkl", resung),
        "synthetic": cached(
            work / "synthetic.pkl",
            lambda: [voices.sung_cante(seed, [], True) for seed in range(400, 650)],
        ),
        "plain": cached(work / "plain.pkl", lambda: [voices.plain_tones(s) for s in range(400)]),
    }, backings


def add_historic(tracker: Tracker, singing: Stems, backings: Stems, data: Path, kept: Path) -> None:
    weights = export.flattened(tracker)
    singing["historic"] = cached(
        kept, lambda: [labelling.label_historic(stem, weights) for stem in corpus.historic(data)]
    )
    backings["historic"] = [g for stem in singing["historic"] for g in labelling.guitar_of(stem)]


def performances(
    tracker: Tracker, singing: Stems, backings: Stems, seed: int
) -> dict[str, list[Performance]]:
    rng = np.random.default_rng(seed)
    weights = export.flattened(tracker)
    mixer = Mixer(FRAMES, Pool(backings, BACKING_SHARES), backings["palmas"])
    ssvd = [without_offset(stem) for stem in singing["ssvd"]]
    banks = voices.syllable_banks(ssvd)
    stems = {
        "ssvd": (stem for stem in ssvd for _ in range(len(stem.midi) // 300)),
        "cante": (voices.sung_cante(seed + i, banks if i % 3 else [], False) for i in range(1200)),
        "plain": (voices.plain_tones(seed + i) for i in range(700)),
    }
    return {kind: [perform(rng, s, mixer, weights) for s in some] for kind, some in stems.items()}


@click.command(help=__doc__)
@click.option("--data", type=click.Path(exists=True, path_type=Path), default="../shared/data")
@click.option("--work", type=click.Path(path_type=Path), default="work/training")
@click.option("--threads", type=click.IntRange(min=1), default=2)
def main(data: Path, work: Path, threads: int) -> None:
    torch.set_num_threads(threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    tracker, decoder = Tracker(), note_decoder()

    singing, backings = first_stems(data, work)
    train_tracker(tracker, singing, backings, work / "tracker-first.pt", 1400, 0.008)
    singing["ssvd"] = cached(
        work / "ssvd-labelled.pkl",
        lambda: [labelling.label_solo(s, export.flattened(tracker)) for s in corpus.ssvd(data)],
    )
    # Each round labels the historic recordings for the next.
    for name, steps, rate in (("second", 9000, 0.006), ("last", 12000, 0.004)):
        add_historic(tracker, singing, backings, data, work / f"historic-{name}.pkl")
        train_tracker(tracker, singing, backings, work / f"tracker-{name}.pt", steps, rate)
    export.write_source(tracker, export.TRACKER_SOURCE)

    heard: dict[str, list[Performance]] = defaultdict(list)
    for seed in (1000, 3000):  # the second round adds as much data again
        make = partial(performances, tracker, singing, backings, seed)
        for kind, more in cached(work / f"performances-{seed}.pkl", make).items():
            heard[kind] += more
        train_decoder(decoder, heard, work / f"decoder-{seed}.pt", 6000)
    export.write_source(decoder, export.DECODER_SOURCE)
    click.echo(validation.report(data, tracker, decoder))


if __name__ == "__main__":
    main()
