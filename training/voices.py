"""Made voices: synthetic cante, real syllables sung along flamenco curves, and plain tones."""

from dataclasses import replace

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, uniform_filter1d

from jondo._synth.melody import CURVE_RATE, Floats, compose, random_style, wander
from jondo._synth.voice import ENVELOPE_HZ, Syllables, formant_syllables, sing
from jondo._units import to_hz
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


def _brightened(rng: np.random.Generator, bank: list[Floats]) -> Syllables:
    """One singer's syllables, with the press and the brightness of cante."""
    bins = np.arange(len(ENVELOPE_HZ))
    warp = np.minimum(np.round(bins * rng.uniform(0.85, 1.2)).astype(int), bins[-1])
    tilt_db = rng.uniform(0, 8) * np.log2(np.clip(ENVELOPE_HZ, 300, 3000) / 300)
    return lambda rng: bank[rng.integers(len(bank))][:, warp] + tilt_db


def sung_cante(seed: int, banks: list[list[Floats]], any_register: bool) -> Stem:
    """With no `banks`, the vowels are synthetic too."""
    rng = np.random.default_rng([1, seed])
    style = random_style(rng, guitar=False)
    if any_register and rng.random() < 0.45:
        style = replace(style, tonic=int(rng.integers(37, 78)))
    if any_register and rng.random() < 0.15:  # opera, and the widest of cante
        style = replace(style, extent=rng.uniform(0.8, 1.1), syllabic=0.6)
    melody = compose(rng, style, SECONDS, [(rng.uniform(0.2, 1), SECONDS)])
    syllables = _brightened(rng, banks[rng.integers(len(banks))]) if banks else None
    audio = sing(rng, melody, RATE, rng.random() ** 1.5, syllables)
    notes = np.array(melody.notes)[:, [0, 1, 3]]
    return Stem(audio, (melody.pitch * melody.voiced)[:: CURVE_RATE // 100], notes)


def plain_tones(seed: int) -> Stem:
    """Sums of harmonics with even steps and any vibrato, from hummed to buzzing."""
    rng = np.random.default_rng([2, seed])
    size = SECONDS * 1000  # ms
    steps, gate, notes = np.zeros(size), np.zeros(size), []
    centre = rng.uniform(37, 84) if rng.random() < 0.5 else rng.uniform(52, 70)
    pitch, time, typical = centre, int(rng.integers(100, 800)), rng.uniform(250, 1000)
    steps[:] = pitch
    while (length := int(np.clip(typical * rng.lognormal(0, 0.5), 150, 4000))) + time < size - 200:
        steps[time:], gate[time : time + length] = pitch, 1
        notes.append((time / 1000, length / 1000, pitch))
        rest = int(rng.integers(50, 900)) * (rng.random() < 0.3)
        time += length + rest
        leap = rng.choice([0, 1, 2, 3, 5, 7, 12], p=[0.1, 0.36, 0.3, 0.1, 0.07, 0.05, 0.02])
        leap = max(leap, int(rest == 0)) * np.sign(centre - pitch + rng.normal(0, 3))
        pitch += leap if 36 < pitch + leap < 85 else -leap
    midi = gaussian_filter1d(steps, rng.choice([0.5, 5, 10, 20]))
    phase = 2 * np.pi * rng.uniform(4.3, 7.6) * np.arange(size) / 1000 + rng.uniform(0, 7)
    midi += rng.uniform(0.1, 1.05) * (rng.random() < 0.5) * np.sin(phase)
    midi += rng.choice([0, 0, 0.04]) * wander(rng, size, 20)

    at = np.arange(SECONDS * RATE) * 1000 / RATE
    hz = np.interp(at, np.arange(size), to_hz(midi))
    angle = (2 * np.pi * np.cumsum(hz) / RATE % (2 * np.pi)).astype(np.float32)
    count = min(int(rng.choice([1, 3, 5, 8, 12, 20, 30])), int(7800 / hz.max()))
    gains = np.arange(1, count + 1) ** -rng.uniform(0.3, 2)
    gains *= rng.lognormal(0, rng.choice([0, 0.6]), count)
    if count >= 8 and rng.random() < 0.3:  # one vowel throughout
        vowel_db = formant_syllables(rng)(rng)[0]
        gains = 10 ** (np.interp(np.arange(1, count + 1) * hz.mean(), ENVELOPE_HZ, vowel_db) / 20)
    if count >= 5 and rng.random() < 0.3:
        gains[0] *= rng.choice([0, 0.03, 0.2])
    audio = sum(float(gain) * np.sin((k + 1) * angle) for k, gain in enumerate(gains))
    audio = audio * np.interp(at, np.arange(size), uniform_filter1d(gate, rng.integers(2, 40)))
    return Stem(audio, (midi * gate)[::10], np.array(notes), plain=True)
