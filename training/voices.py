"""Made voices: synthetic cante, and real syllables sung along flamenco curves."""

from dataclasses import replace

import numpy as np
from scipy import fft
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from jondo._base.units import Floats, to_hz
from jondo._synth.melody import CURVE_RATE, Style, compose, random_style
from jondo._synth.voice import ENVELOPE_HZ, Syllables, sing
from training.corpus import HOP, RATE, Stem

SECONDS = 15


def real_syllables(stem: Stem) -> list[Floats]:
    """The spectral envelope of each annotated note, or else of each voiced run, in dB."""
    edges = np.flatnonzero(np.diff(np.pad(stem.midi > 0, 1))).reshape(-1, 2)
    if len(stem.notes):
        edges = np.round(np.cumsum(stem.notes[:, :2], axis=1) * 100).astype(int)
    padded = np.pad(stem.audio.astype(np.float32), 256)
    frames = np.lib.stride_tricks.sliding_window_view(padded, 512)[::HOP]
    syllables = []
    for start, end in edges[np.diff(edges)[:, 0] >= 20][:40]:
        power = np.abs(fft.rfft(frames[start : min(end - 3, start + 60)] * np.hanning(512))) ** 2
        # Smoothing over one harmonic's spacing takes the pitch out.
        highest = float(np.nanmax(stem.midi[start:end], initial=48))
        spacing = round(float(to_hz(highest) / ENVELOPE_HZ[1])) + 1
        db = 10 * np.log10(maximum_filter1d(power, spacing, axis=1) + 1e-6)
        syllables.append(uniform_filter1d(db, spacing, axis=1).astype(np.float16))
    return syllables


def syllable_banks(stems: list[Stem]) -> list[list[Floats]]:
    """One bank for each recording, so that a made singer keeps one voice."""
    return [bank for stem in stems if len(bank := real_syllables(stem)) >= 4]


def brightened(rng: np.random.Generator, bank: list[Floats]) -> Syllables:
    """One singer's syllables, with the press and the brightness of cante."""
    bins = np.arange(len(ENVELOPE_HZ))
    warp = np.minimum(np.round(bins * rng.uniform(0.85, 1.2)).astype(int), bins[-1])
    tilt_db = rng.uniform(0, 8) * np.log2(np.clip(ENVELOPE_HZ, 300, 3000) / 300)
    return lambda rng: bank[rng.integers(len(bank))][:, warp] + tilt_db


def sung_cante(seed: int, banks: list[list[Floats]], any_register: bool) -> Stem:
    """With no `banks`, the vowels are synthetic too."""
    rng = np.random.default_rng([1, seed])
    style = replace(random_style(rng, guitar=False), cadences=0.35)
    if any_register and rng.random() < 0.45:
        style = replace(style, tonic=int(rng.integers(37, 78)))
    if any_register and rng.random() < 0.15:  # opera, and the widest of cante
        style = replace(style, extent=rng.uniform(0.8, 1.1), syllabic=0.6)
    return in_style(rng, style, banks)


def in_style(rng: np.random.Generator, style: Style, banks: list[list[Floats]]) -> Stem:
    melody = compose(rng, style, SECONDS, [(rng.uniform(0.2, 1), SECONDS)])
    syllables = brightened(rng, banks[rng.integers(len(banks))]) if banks else None
    audio = sing(rng, melody, RATE, rng.random() ** 1.5, syllables)
    notes = np.array(melody.notes)[:, [0, 1, 3]]
    return Stem(audio, (melody.pitch * melody.voiced)[:: CURVE_RATE // 100], notes)
