"""Voices with an accompaniment in their own key. Its chords share the voice's harmonics, and
suggest a pitch an octave lower, as a backing that is drawn at random seldom does."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from jondo._base.units import Floats
from jondo._synth.guitar import Instrument, play
from jondo._synth.melody import random_style
from training import voices
from training.corpus import RATE, Stem

Guitars = Callable[[np.random.Generator], Instrument]


def _together(rng: np.random.Generator, voice: Stem, backing: Floats) -> Stem:
    backing = backing[: len(voice.audio)].astype(np.float32)
    gain = 10 ** (rng.triangular(-10, 0, 4) / 20) * voice.audio.astype(np.float32).std()
    audio = voice.audio + gain * backing / backing.std()
    return replace(voice, audio=audio, accompanied=True)


def karaoke(singers: list[Stem], bands: list[Stem]) -> list[Stem]:
    rng = np.random.default_rng(18)
    return [_together(rng, voice, band.audio) for voice, band in zip(singers, bands, strict=True)]


def cante(seed: int, banks: list[list[Floats]], guitars: Guitars) -> Stem:
    rng = np.random.default_rng([19, seed])
    style = replace(random_style(rng, guitar=True), tuning=rng.normal(0, 0.08))
    if rng.random() < 0.3:  # a straight voice, whose harmonics lie still on the strings'
        style = replace(style, extent=rng.uniform(0.03, 0.2))
    voice = voices.in_style(rng, style, banks)
    return _together(rng, voice, play(rng, guitars(rng), style.tonic % 12, voices.SECONDS, RATE))
