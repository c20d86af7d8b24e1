"""The tracker's part of the recipe. Each round labels the real recordings for the next."""

import math
from functools import partial
from pathlib import Path

from jondo._learning.network import Network, weights_file
from training import corpus, hard_negatives, labelling, mixing, tones, tracker_clips
from training.cache import Cache
from training.corpus import Stem
from training.stems import Stems
from training.threads import each

# Steps, and the learning rate.
ROUNDS = ((1400, 0.008), (3000, 0.006), (14000, 0.004))
LAST_ROUND = (900, 0.0007)  # which also hears the guitars that the others took for a voice
VOICING_LEAN = 0.45  # logits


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


def leaning_to_voiced(weights: bytes) -> bytes:
    """The other networks learn from this one's curves, so they also meet doubtful frames."""
    tracker = Network.from_bytes(weights)
    tensors = tracker.weights | tracker.settings
    bias = tensors["voicing.last.bias"] + VOICING_LEAN
    return weights_file(tensors | {"voicing.last.bias": bias}, tracker.metadata)


def run(data: Path, cache: Cache, voices: Stems, backings: Stems, length: float) -> bytes:
    """Each round takes the share `length` of its steps."""
    from training import convolution, fit, networks, tracker  # these need PyTorch

    code = (convolution, fit, labelling, mixing, networks, tracker, tracker_clips)

    def trained(
        start: bytes | None, voices: Stems, all_steps: int, rate: float, *causes: object
    ) -> bytes:
        steps = math.ceil(all_steps * length)
        real = labelled(data, cache, start) if start else {}
        checkpoint = cache.after(*code, start, steps, rate, *causes).path("tracker", ".pt")
        played = with_guitars(backings, real)
        return tracker.train_tracker(start, voices | real, played, checkpoint, steps, rate)

    weights = None
    for steps, rate in ROUNDS:
        weights = trained(weights, voices, steps, rate)
    assert weights
    mined = partial(hard_negatives.guitars, backings, weights)
    guitars = cache.after(hard_negatives, weights).get("mistaken guitars", mined)
    voices = hard_negatives.among(voices, guitars)
    return trained(weights, voices, *LAST_ROUND, hard_negatives)
