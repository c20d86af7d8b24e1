"""The voices and backings whose labels are known before any network is trained."""

import functools
from pathlib import Path

from jondo import _synth
from jondo._base.units import Floats
from training import accompanied, backings, corpus, soundfonts, tones, voices
from training.cache import Cache
from training.corpus import Stem

Stems = dict[str, list[Stem]]


def first_stems(data: Path, cache: Cache) -> tuple[Stems, Stems, Cache]:
    """The voices, the backings, and the cache for what is made of them."""
    cache = cache.after(
        data / "train", data / "flamenco/historic", corpus, _synth, backings, soundfonts
    )
    played = cache.get("backings", lambda: backings.make_backings(data))
    played["bands"] = cache.get("bands", lambda: corpus.mir1k_bands(data))
    mir1k = cache.get("mir1k", lambda: corpus.mir1k_voices(data))
    cache = cache.after(accompanied, voices, tones, Path(__file__))

    @functools.cache
    def banks() -> list[list[Floats]]:
        return voices.syllable_banks(corpus.ssvd(data) + mir1k[::4])

    guitars = functools.partial(backings.any_guitar, data)
    makers = {
        "karaoke": lambda: accompanied.karaoke(mir1k, played["bands"]),
        "with guitar": lambda: [accompanied.cante(seed, banks(), guitars) for seed in range(300)],
        "resung": lambda: [voices.sung_cante(seed, banks(), True) for seed in range(250)],
        "synthetic": lambda: [voices.sung_cante(seed, [], True) for seed in range(400, 550)],
        "plain": lambda: [tones.plain_tones(seed) for seed in range(400)],
        "extreme": lambda: [tones.plain_tones(seed, extreme=True) for seed in range(400, 550)],
        "octaves": lambda: [tones.octaves(seed) for seed in range(200)],
        "repeated tones": lambda: [tones.repeated_tones(seed) for seed in range(150)],
    }
    return {"mir1k": mir1k} | {k: cache.get(k, make) for k, make in makers.items()}, played, cache
