"""Plain tunes: even steps, slow slides and fast repeated notes, with exact labels.

Curves here have one point a millisecond.
"""

import numpy as np
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from jondo._base.units import Floats, to_hz
from jondo._synth.melody import wander
from jondo._synth.voice import ENVELOPE_HZ, formant_syllables
from training.corpus import HOP, RATE, Stem

SIZE_MS = 12000
LEAPS = (0, 1, 2, 3, 5, 7, 12)  # semitones
LEAP_SHARES = (0.1, 0.36, 0.3, 0.1, 0.07, 0.05, 0.02)
LOWEST_MIDI, HIGHEST_MIDI = 31, 90.5  # all that min_pitch and max_pitch allow


def _harmonics(
    rng: np.random.Generator, midi: Floats, gate: Floats, weak_share: float = 0.3
) -> Floats:
    """A sum of harmonics along the curve, from hummed to buzzing. Some have a weak fundamental."""
    at = np.arange(SIZE_MS * RATE // 1000) * 1000 / RATE
    hz = np.interp(at, np.arange(SIZE_MS), to_hz(midi))
    angle = (2 * np.pi * np.cumsum(hz) / RATE % (2 * np.pi)).astype(np.float32)
    count = min(int(rng.choice([1, 3, 5, 8, 12, 20, 30])), int(7800 / hz.max()))
    gains = np.arange(1, count + 1) ** -rng.uniform(0.3, 2)
    gains *= rng.lognormal(0, rng.choice([0, 0.6]), count)
    if count >= 8 and rng.random() < weak_share:  # one vowel throughout
        vowel_db = formant_syllables(rng)(rng)[0]
        gains = 10 ** (np.interp(np.arange(1, count + 1) * hz.mean(), ENVELOPE_HZ, vowel_db) / 20)
    if count >= 5 and rng.random() < weak_share:
        gains[0] *= rng.choice([0, 0.03, 0.2])
    audio = sum(float(gain) * np.sin((k + 1) * angle) for k, gain in enumerate(gains))
    return np.asarray(audio * np.interp(at, np.arange(SIZE_MS), gate))


def _with_vibrato(rng: np.random.Generator, midi: Floats, extent: float) -> Floats:
    phase = 2 * np.pi * rng.uniform(4.3, 7.6) * np.arange(SIZE_MS) / 1000 + rng.uniform(0, 7)
    jitter = rng.choice([0, 0, 0.04]) * wander(rng, SIZE_MS, 20)
    return np.asarray(midi + extent * (rng.random() < 0.5) * np.sin(phase) + jitter)


def _next_pitch(rng: np.random.Generator, pitch: float, centre: float, least: int) -> float:
    leap = max(rng.choice(LEAPS, p=LEAP_SHARES), least) * np.sign(centre - pitch + rng.normal(0, 3))
    return float(pitch + (leap if LOWEST_MIDI < pitch + leap < HIGHEST_MIDI else -leap))


def _register(rng: np.random.Generator, extreme: bool) -> float:
    if extreme:
        return rng.uniform(31.5, 37) if rng.random() < 0.6 else rng.uniform(83, 90)
    return rng.uniform(37, 84) if rng.random() < 0.5 else rng.uniform(52, 70)


def plain_tones(seed: int, extreme: bool = False) -> Stem:
    """Held notes with any vibrato. In some tunes they are joined by slides, which two notes share
    at the middle. `extreme` tunes lie at the ends of the range."""
    rng = np.random.default_rng([2, seed])
    centre = pitch = _register(rng, extreme)
    slides = rng.random() < 0.25
    typical_ms = rng.uniform(800, 1600) if slides else rng.uniform(250, 1000)
    midi, gate = np.full(SIZE_MS, pitch), np.zeros(SIZE_MS)
    notes: list[tuple[float, float, float]] = []
    start, joined = int(rng.integers(100, 800)), False
    while True:
        length = int(np.clip(typical_ms * rng.lognormal(0, 0.5), 150, 4000))
        if start + length >= SIZE_MS - 200:
            break
        midi[start:], gate[start : start + length] = pitch, 1
        if slides and joined and rng.random() < 0.7:
            _, before_s, before = notes[-1]
            half = int(min(rng.uniform(50, 750), 400 * before_s, 0.4 * length))
            way = np.linspace(0, 1, 2 * half)
            way = way if rng.random() < 0.5 else (1 - np.cos(np.pi * way)) / 2
            midi[start - half : start + half] = before + (pitch - before) * way
        notes.append((start / 1000, length / 1000, pitch))
        rest = int(rng.integers(50, 900)) * (rng.random() < 0.3)
        start, joined = start + length + rest, rest == 0
        least = int(rng.choice([1, 2, 4, 7])) if slides else 1
        pitch = _next_pitch(rng, pitch, centre, least * joined)
    midi = gaussian_filter1d(midi, rng.choice([0.5, 5, 10, 20]))
    midi = _with_vibrato(rng, midi, rng.uniform(0.1, 1.05))
    audio = _harmonics(rng, midi, uniform_filter1d(gate, rng.integers(2, 40)))
    return Stem(audio, (midi * gate)[::10], np.array(notes), plain=True)


def octaves(seed: int) -> Stem:
    """Joined leaps of an octave, which a tracker must tell from a hoarse voice's doubled period."""
    rng = np.random.default_rng([23, seed])
    centre = pitch = rng.uniform(46, 74)
    midi, gate, notes, start = np.full(SIZE_MS, pitch), np.zeros(SIZE_MS), [], 200
    while start + (length := int(rng.uniform(150, 750))) < SIZE_MS - 200:
        midi[start:], gate[start : start + length] = pitch, 1
        notes.append((start / 1000, length / 1000, pitch))
        start += length + int(rng.integers(50, 500)) * (rng.random() < 0.15)
        pitch += rng.choice([12, 12, 12, 1, 2, 5]) * np.sign(centre - pitch + rng.normal(0, 2))
    midi = _with_vibrato(
        rng, gaussian_filter1d(midi, rng.choice([0.5, 5, 10, 20])), rng.uniform(0.1, 0.6)
    )
    audio = _harmonics(rng, midi, uniform_filter1d(gate, rng.integers(2, 40)), weak_share=0)
    return Stem(audio, (midi * gate)[::10], np.array(notes), plain=True)


def _quick_notes(rng: np.random.Generator) -> list[tuple[int, int, bool]]:
    """Runs of three to ten notes a second, with short gaps: the start and the length of each in
    ms, and whether it has the pitch of the one before."""
    notes: list[tuple[int, int, bool]] = []
    start, repeats = int(rng.integers(100, 600)), rng.choice([0.3, 0.8, 1])
    while start < SIZE_MS - 600:
        period, looseness = 1000 / rng.uniform(3, 10), rng.choice([0, 0, 0.1])
        gap = min(rng.uniform(20, 60) if rng.random() < 0.6 else rng.uniform(60, 130), period / 2.2)
        for index in range(rng.integers(4, 25)):
            step = int(period * rng.lognormal(0, looseness))
            if start + step < SIZE_MS - 100:
                notes.append((start, step - int(gap), index > 0 and rng.random() < repeats))
            start += step
        start += int(rng.integers(200, 1200))
    return notes


def repeated_tones(seed: int) -> Stem:
    """Unlike a plucked string, these do not die away."""
    rng = np.random.default_rng([8, seed])
    centre = pitch = _register(rng, extreme=False)
    midi, gate, notes = np.full(SIZE_MS, pitch), np.zeros(SIZE_MS), []
    for start, length, repeated in _quick_notes(rng):
        pitch = pitch if repeated else _next_pitch(rng, pitch, centre, 0)
        midi[start - 10 :], gate[start : start + length] = pitch, 1
        notes.append((start / 1000, length / 1000, pitch))
    midi = _with_vibrato(rng, midi, rng.uniform(0.05, 0.4))
    audio = _harmonics(rng, midi, gate * uniform_filter1d(gate, rng.integers(2, 40)) ** 3)
    return Stem(audio, (midi * gate)[::10], np.array(notes), plain=True)


def repeated_syllables(seed: int, singers: list[Stem]) -> Stem:
    """The same runs, cut from the notes of one real recording whose curve is known."""
    rng = np.random.default_rng([9, seed])
    singer = singers[rng.integers(len(singers))]
    long_notes = singer.notes[singer.notes[:, 1] >= np.quantile(singer.notes[:, 1], 0.6)]
    audio, midi = np.zeros(SIZE_MS * RATE // 1000), np.zeros(SIZE_MS // 10)
    notes, first = [], 0
    for start_ms, length_ms, repeated in _quick_notes(rng):
        if not repeated:
            onset = long_notes[rng.integers(len(long_notes)), 0]
            first = round(onset * 100) + int(rng.choice([0, 2, 8]))
        curve = singer.midi[first : first + length_ms // 10]
        if not (curve > 0).any():
            continue
        start, frames = start_ms // 10, len(curve)
        fade = np.minimum(np.arange(frames * HOP), np.arange(frames * HOP)[::-1]) / HOP
        sound = singer.audio[first * HOP : (first + frames) * HOP]
        audio[start * HOP : (start + frames) * HOP] = sound * np.minimum(fade, 1)
        midi[start : start + frames] = curve
        notes.append((start / 100, frames / 100, np.median(curve[curve > 0])))
    return Stem(audio, midi, np.array(notes), plain=True)
