"""What the tracker learns from: remixed clips, and each stride's target."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jondo._base.units import Floats
from training.mixing import Mix, Mixer, Pool
from training.pitch_bins import BINS_PER_SEMITONE, LOWEST_MIDI

VOICE_SHARES = {
    "mir1k": 0.22,
    "karaoke": 0.14,
    "ssvd": 0.18,
    "historic": 0.12,
    "makam": 0.03,
    "resung": 0.09,
    "with guitar": 0.08,
    "synthetic": 0.04,
    "plain": 0.07,
    "octaves": 0.07,
    "repeated tones": 0.07,
    "repeated syllables": 0.05,
}
EXTREME_SHARE = {"extreme": 0.6}  # beside the others, where all the bins are scored
BACKING_SHARES = {
    "bands": 0.36,
    "modelled": 0.10,
    "nylon": 0.14,
    "sampled": 0.16,
    "bare": 0.07,
    "takes": 0.04,
    "orchestra": 0.06,
    "historic": 0.14,
}
TARGET_SIGMA_BINS = 0.6


def random_mix(rng: np.random.Generator, mixer: Mixer, voices: Pool) -> Mix:
    kind = rng.random()
    if kind < 0.11:
        return mixer.mix(rng, None, 0, 0 if kind > 0.01 else None, harm=rng.choice([0, 1, 1]))
    voice = voices.draw(rng)
    semitones = rng.uniform(-3, 4) if rng.random() < 0.85 else rng.uniform(-7, 11)
    if voice.accompanied:
        return mixer.mix(
            rng, voice, semitones / 2, None if kind < 0.7 else -8, harm=rng.choice([0.4, 1])
        )
    if kind < (0.6 if voice.plain else 0.22):
        return mixer.mix(rng, voice, semitones, None, harm=rng.choice([0, 1]))
    # A steady tone that is buried in a band is an instrument.
    backing_db = rng.uniform(-18, -2) if voice.plain else rng.triangular(-16, 0, 6)
    return mixer.mix(rng, voice, semitones, backing_db, harm=rng.choice([0.4, 1]))


@dataclass(frozen=True)
class Targets:
    sung: NDArray[np.bool_]
    known: NDArray[np.bool_]  # sung, or surely not; a pitch outside the bins is neither
    pitch: NDArray[np.float32]  # for each sung stride, a probability for each bin


def targets(midi: Floats, bins: range) -> Targets:
    """`midi` is 0 where no one sings, and NaN where that is unknown."""
    place = (midi - LOWEST_MIDI) * BINS_PER_SEMITONE
    sung = (place >= bins[0]) & (place <= bins[-1])
    distance = (np.array(bins) - place[sung][:, None]) / TARGET_SIGMA_BINS
    bell = np.exp(np.maximum(-0.5 * distance**2, -30))
    return Targets(sung, sung | (midi == 0), (bell / bell.sum(axis=1)[:, None]).astype(np.float32))
