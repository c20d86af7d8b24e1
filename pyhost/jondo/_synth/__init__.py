"""Seeded synthetic cante with exact pitch and notes, for the demo, the tests and training."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.signal import oaconvolve

from jondo._base.units import Floats, to_hz
from jondo._synth.guitar import play, plucked_strings
from jondo._synth.melody import CURVE_RATE, compose, random_style
from jondo._synth.room import impulse_response, palmas
from jondo._synth.voice import sing


@dataclass(frozen=True, eq=False)
class Cante:
    samples: NDArray[np.float32]  # (samples, 2)
    sample_rate: int
    times: Floats
    hz: Floats  # 0 where no one sings
    notes: Floats  # rows of onset, duration and label
    tuning_hz: float  # at the start


def _at_unit_level(sound: Floats) -> Floats:
    sounding = sound[np.abs(sound) > 1e-3 * np.abs(sound).max()]
    return sound / float(np.sqrt(np.mean(sounding**2))) if len(sounding) else sound


def cante(
    seed: int,
    seconds: float = 20,
    sample_rate: int = 44100,
    guitar: bool = True,
    unseen: bool = False,
    verses: list[tuple[float, float]] | None = None,
) -> Cante:
    """A singer in a room; with `guitar`, also an introduction, interludes and at times palmas.

    `unseen` draws the singer from settings that training never uses. `verses` are the
    stretches in which phrases start.
    """
    rng = np.random.default_rng([seed, unseen])
    style = random_style(rng, guitar, unseen)
    if verses is None and guitar:
        verses = [(t, t + 14) for t in np.arange(min(3.0, seconds / 6), seconds, 22).tolist()]
    melody = compose(rng, style, seconds, verses or [(0.4, seconds)])
    voice = _at_unit_level(sing(rng, melody, sample_rate, rough=rng.uniform(0.05, 0.6)))
    length = len(voice) / sample_rate

    side = rng.choice([-1, 1]) * rng.uniform(0.15, 0.5)
    sources = [(voice, 0.0, side)]  # sound, dB, place from -1 (left) to 1
    if guitar:
        strings = plucked_strings(rng, sample_rate, style.tuning)
        toque = play(rng, strings, style.tonic, length, sample_rate)
        sources.append((_at_unit_level(toque), rng.uniform(-9, -4), -side))
        if rng.random() < 0.5:
            sources.append((_at_unit_level(palmas(rng, length, sample_rate)), -12.0, 0.0))

    rt60_s, wet_db = rng.uniform(0.25, 0.9), rng.uniform(-20, -11)
    samples = np.zeros((len(voice), 2), dtype=np.float32)
    for channel, sign in enumerate((-1, 1)):
        dry = sum(
            sound * float(10 ** (db / 20) * np.sqrt((1 + sign * place) / 2))
            for sound, db, place in sources
        )
        wet = oaconvolve(dry, impulse_response(rng, sample_rate, rt60_s, wet_db))
        samples[:, channel] = wet[: len(voice)] + 1e-3 * rng.standard_normal(len(voice))
    samples *= 0.8 / np.abs(samples).max()
    return Cante(
        samples,
        sample_rate,
        np.arange(len(melody.pitch)) / CURVE_RATE,
        melody.hz,
        np.array([note[:3] for note in melody.notes]).reshape(-1, 3),
        float(to_hz(69 + style.tuning)),
    )


def demo() -> Cante:
    """What `jondo demo` and the browser's page transcribe: two verses, with the guitar between."""
    return cante(seed=6, seconds=44, verses=[(3, 14), (28, 39)])
