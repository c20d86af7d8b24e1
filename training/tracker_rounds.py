"""The tracker's part of the recipe. Each round labels the real recordings for the next."""

import math
from functools import partial
from pathlib import Path

from jondo._learning.network import Network, weights_file
from training import hard_negatives, labelling, mixing, real_voices, tracker_clips
from training.cache import Cache
from training.stems import Stems

# Steps, and the learning rate.
ROUNDS = ((1400, 0.008), (3000, 0.006), (14000, 0.004))
GUITAR_ROUND = (7000, 0.0025)  # which also hears the guitars that the others took for a voice
TONE_ROUND = (400, 0.0005)  # with plain tones for all the made voices: they set the last few cents
VOICING_LEAN = 0.6  # logits. The vocal filter can drop a frame, but nothing brings one back


def leaning_to_voiced(weights: bytes) -> bytes:
    tracker = Network.from_bytes(weights)
    tensors = tracker.weights | tracker.settings
    bias = tensors["voicing.last.bias"] + VOICING_LEAN
    return weights_file(tensors | {"voicing.last.bias": bias}, tracker.metadata)


def run(data: Path, cache: Cache, voices: Stems, backings: Stems, length: float) -> bytes:
    """Each round takes the share `length` of its steps."""
    from training import convolution, fit, networks, tracker  # these need PyTorch

    code = (convolution, fit, labelling, mixing, networks, real_voices, tracker, tracker_clips)

    def trained(
        start: bytes | None, voices: Stems, all_steps: int, rate: float, *causes: object
    ) -> bytes:
        steps = math.ceil(all_steps * length)
        kept = cache.after(*code, start, steps, rate, *causes)

        def make() -> bytes:
            real = real_voices.labelled(data, cache, start) if start else {}
            played = real_voices.with_guitars(backings, real)
            checkpoint = kept.path("tracker", ".pt")
            return tracker.train_tracker(start, voices | real, played, checkpoint, steps, rate)

        return kept.get("tracker", make)

    weights = None
    for steps, rate in ROUNDS:
        weights = trained(weights, voices, steps, rate)
    assert weights
    mined = partial(hard_negatives.guitars, backings, weights)
    guitars = cache.after(hard_negatives, weights).get("mistaken guitars", mined)
    voices = hard_negatives.among(voices, guitars)
    weights = trained(weights, voices, *GUITAR_ROUND, hard_negatives)
    voices = voices | dict.fromkeys(hard_negatives.MADE_VOICES, voices["plain"])
    return leaning_to_voiced(trained(weights, voices, *TONE_ROUND, "plain"))
