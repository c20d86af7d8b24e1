"""The tracker's part of the recipe. Each round labels the real recordings for the next."""

import math
from pathlib import Path

from jondo._learning.network import Network, weights_file
from training import corpus, labelling, mixing, tones, tracker_clips
from training.cache import Cache
from training.corpus import Stem
from training.stems import Stems
from training.threads import each

# Steps, and the learning rate.
FIRST_ROUNDS = ((1400, 0.008), (9000, 0.006), (12000, 0.004))
LAST_ROUNDS = ((2400, 0.0015), (1400, 0.001))
SETTLING_ROUNDS = ((700, 0.00025),)
VOICING_LEAN = 0.45  # logits; the mean of two networks is less sure than either


def labelled(data: Path, cache: Cache, tracker: bytes) -> Stems:
    """The real voices that come with no pitch curve, with the one that `tracker` gives them."""

    def unannotated(name: str, paths: list[Path], accompanied: bool) -> list[Stem]:
        stems = each(lambda path: Stem(corpus.read(path), accompanied=accompanied), paths)
        curves = cache.get(f"paper-{name}", lambda: each(labelling.paper_curve, stems))
        pairs = zip(stems, curves, strict=True)
        return each(lambda pair: labelling.label_unannotated(*pair, tracker), pairs)

    def make() -> Stems:
        ssvd = each(lambda stem: labelling.label_solo(stem, tracker), corpus.ssvd(data))
        return {
            "ssvd": ssvd,
            "repeated syllables": [tones.repeated_syllables(seed, ssvd) for seed in range(250)],
            "historic": unannotated("historic", corpus.historic_paths(data, "train"), True),
            "makam": unannotated("makam", corpus.makam_paths(data, "train"), False),
        }

    return cache.after(Path(__file__), labelling, tracker).get("labelled", make)


def with_guitars(backings: Stems, real: Stems) -> Stems:
    """The historic recordings' own guitar is a backing too."""
    guitars = [g for stem in real.get("historic", []) for g in labelling.guitar_of(stem)]
    return backings | ({"historic": guitars} if guitars else {})


def halfway(first: bytes, second: bytes, lean: float = 0) -> bytes:
    """The mean of two stages of one run hears more of the singing than the later one alone."""
    one, other = Network.from_bytes(first), Network.from_bytes(second)
    others = other.weights | other.settings
    mean = {k: (values + others[k]) / 2 for k, values in (one.weights | one.settings).items()}
    mean["voicing.last.bias"] += lean
    return weights_file(mean, one.metadata)


def run(
    data: Path, cache: Cache, voices: Stems, backings: Stems, start: bytes | None, length: float
) -> bytes:
    """All the rounds; or, from the weights in `start`, only the last ones. Each takes the share
    `length` of its steps."""
    from training import convolution, fit, networks, tracker  # these need PyTorch

    def trained(weights: bytes | None, rounds: tuple[tuple[int, float], ...]) -> bytes:
        for all_steps, rate in rounds:
            steps = math.ceil(all_steps * length)
            real = labelled(data, cache, weights) if weights else {}
            code = (convolution, fit, labelling, mixing, networks, tracker, tracker_clips)
            checkpoint = cache.after(*code, weights, steps, rate).path("tracker", ".pt")
            played = with_guitars(backings, real)
            weights = tracker.train_tracker(weights, voices | real, played, checkpoint, steps, rate)
        assert weights
        return weights

    start = start or trained(None, FIRST_ROUNDS)
    refined = halfway(start, trained(start, LAST_ROUNDS))
    return halfway(refined, trained(refined, SETTLING_ROUNDS), VOICING_LEAN)
