"""The stretches of guitar that a tracker takes for singing. Random mixes draw them too seldom."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from jondo import _core
from jondo._base.units import Floats
from jondo._synth.guitar import play, plucked_strings
from training.corpus import HOP, RATE, Stem
from training.stems import Stems
from training.threads import each

MORE_GUITARS = 400  # synthetic, of 25 s each
DOUBTFUL_LOGIT = 0.5  # of voicing, as a mean over 0.15 s
AROUND = 200  # frames on each side of the mistake
MADE_VOICES = ("resung", "synthetic", "plain")


def mistaken(audio: Floats, tracker: bytes | None) -> list[Stem]:
    """The stretch that sounds most like a voice, labelled as not sung, if it does at all."""
    logits = uniform_filter1d(_core.track(audio, tracker)["logits"], 15)
    if logits.max() < DOUBTFUL_LOGIT:
        return []
    first = max(int(logits.argmax()) - AROUND, 0)
    return [Stem(audio[first * HOP : (first + 2 * AROUND) * HOP])]


def guitars(backings: Stems, tracker: bytes) -> list[Stem]:
    def in_a_new_one(rng: np.random.Generator) -> list[Stem]:
        audio = play(rng, plucked_strings(rng, RATE), int(rng.integers(12)), 25, RATE)
        return mistaken(audio, tracker)

    known = backings["modelled"] + backings["nylon"] + backings["sampled"] + backings["bare"]
    found = each(lambda stem: mistaken(stem.audio, tracker), known)
    found += each(in_a_new_one, np.random.default_rng(15).spawn(MORE_GUITARS))
    return [stem for some in found for stem in some]


def among(voices: Stems, negatives: list[Stem]) -> Stems:
    """They take a sixth of the made voices' turns."""
    if not negatives:
        return voices
    rng = np.random.default_rng(16)
    return voices | {
        kind: voices[kind]
        + [negatives[i] for i in rng.integers(len(negatives), size=len(voices[kind]) // 5)]
        for kind in MADE_VOICES
    }


def among_plain_tones(voices: Stems, negatives: list[Stem]) -> Stems:
    """The same, with plain tones for all the made voices."""
    voices = among(voices, negatives)
    return voices | dict.fromkeys(MADE_VOICES, voices["plain"])
