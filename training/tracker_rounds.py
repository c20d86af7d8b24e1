"""The tracker's part of the recipe. Each round labels the real recordings for the next."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from training import hard_negatives, labelling, live_sound, mixing, real_voices, tracker_clips
from training.cache import Cache
from training.corpus import Stem
from training.stems import Stems


@dataclass(frozen=True)
class Round:
    steps: int
    rate: float
    # Its made voices, from all of them and the guitars that the round before took for a voice.
    voices: Callable[[Stems, list[Stem]], Stems] | None = None
    exact: bool = True


ROUNDS = (
    Round(1400, 0.008),
    Round(3000, 0.006),
    Round(14000, 0.004),
    Round(7000, 0.0025, hard_negatives.among),
    Round(20000, 0.0035, hard_negatives.among, exact=False),
    Round(2600, 0.0013, hard_negatives.among, exact=False),
    Round(600, 0.0005, hard_negatives.among_plain_tones),  # they set the last few cents
)
LAST_ROUNDS = 3  # which go on from given weights


def run(
    data: Path, cache: Cache, made: Stems, backings: Stems, length: float, start: bytes | None
) -> bytes:
    """Each round takes the share `length` of its steps."""
    from training import convolution, fit, networks, tracker  # these need PyTorch

    code = (convolution, fit, networks, tracker, tracker_clips, mixing, live_sound, labelling)

    def trained(before: bytes | None, round: Round, steps: int, checkpoint: Path) -> bytes:
        real = real_voices.labelled(data, cache, before) if before else {}
        voices = made
        if before and round.voices:
            voices = round.voices(made, hard_negatives.guitars(backings, before))
        played = real_voices.with_guitars(backings, real)
        return tracker.train_tracker(
            before, voices | real, played, checkpoint, steps, round.rate, round.exact
        )

    weights = start
    for round in ROUNDS[-LAST_ROUNDS:] if start else ROUNDS:
        steps = math.ceil(round.steps * length)
        choice = (hard_negatives, round.voices.__name__) if round.voices else ()
        kept = cache.after(*code, real_voices, *choice, weights, steps, round.rate, round.exact)
        weights = kept.get(
            "tracker", partial(trained, weights, round, steps, kept.path("tracker", ".pt"))
        )
    assert weights
    return weights
