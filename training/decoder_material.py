"""The singing that the decoder learns from, as one tracker hears it."""

from functools import partial
from pathlib import Path

import numpy as np

from training import (
    copies,
    corpus,
    labelling,
    live_sound,
    mixing,
    performances,
    real_voices,
    steadiness,
    threads,
    voices,
)
from training.cache import Cache
from training.corpus import Stem
from training.mixing import Mixer, Pool
from training.performances import FRAMES, Performance, perform, without_offset
from training.steadiness import Take
from training.stems import Stems
from training.tracker_clips import BACKING_SHARES

Performances = dict[str, list[Performance]]
CODE = (
    Path(__file__),
    copies,
    labelling,
    live_sound,
    mixing,
    performances,
    real_voices,
    steadiness,
    threads,
)


def mixer_of(backings: Stems) -> Mixer:
    return Mixer(FRAMES, Pool(backings, BACKING_SHARES), backings["palmas"])


def cante_stems(data: Path, cache: Cache) -> list[Stem]:
    def make() -> list[Stem]:
        banks = voices.syllable_banks(corpus.ssvd(data))
        return [voices.sung_cante(i, banks if i % 3 else [], False) for i in range(1000, 1900)]

    return cache.after(Path(__file__)).get("cante", make)


def with_notes(
    data: Path, cache: Cache, singing: Stems, backings: Stems, tracker: bytes
) -> Performances:
    def make() -> Performances:
        rng, mixer = np.random.default_rng(10), mixer_of(backings)
        ssvd = [without_offset(stem) for stem in singing["ssvd"]]
        stems = {
            "ssvd": [stem for stem in ssvd for _ in range(len(stem.midi) // 150)],
            "cante": 2 * cante_stems(data, cache) + singing["resung"] + singing["synthetic"],
            "plain": 2 * singing["plain"],
            "repeated": singing["repeated tones"] + singing["repeated syllables"],
        }
        performed = partial(perform, mixer=mixer, tracker=tracker)
        return {kind: threads.each_seeded(performed, some, rng) for kind, some in stems.items()}

    return cache.after(*CODE, tracker).get("performances", make)


def takes(data: Path, cache: Cache, tracker: bytes) -> list[Take]:
    def make() -> list[Take]:
        def take(rng: np.random.Generator, path: Path) -> Take:
            return steadiness.take_of(rng, corpus.read(path), tracker)

        paths = corpus.historic_paths(data, "train") + corpus.makam_paths(data, "train")
        return threads.each_seeded(take, paths, np.random.default_rng(11))

    return cache.after(*CODE, tracker).get("takes", make)
