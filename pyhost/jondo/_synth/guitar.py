"""Synthetic flamenco guitar: rasgueados, arpeggios, and falsetas in the singer's register."""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from jondo._base.units import Floats, to_hz
from jondo._synth.melody import MODES

Instrument = Callable[[int], Floats]  # a MIDI note to its sound
Stroke = tuple[float, int, int, float]  # time, string, MIDI note, gain

OPEN_STRINGS = (40, 45, 50, 55, 59, 64)
# The Andalusian cadence, in semitones from the tonic; I also with its flat ninth.
CHORDS = ((0, 4, 7), (0, 1, 4, 7), (1, 5, 8), (1, 5, 8, 0), (3, 7, 10), (5, 8, 0), (8, 0, 3))
RING_S = 2.5


def plucked_strings(rng: np.random.Generator, rate: int, tuning: float = 0.0) -> Instrument:
    """One guitar: decaying, slightly stretched partials, coloured by a body."""
    pluck_point, brightness = rng.uniform(0.08, 0.25), rng.uniform(0.5, 1.5)
    decay, stiffness = rng.uniform(1, 3.5), 10 ** rng.uniform(-5.5, -4.2)
    body_hz, body_db = np.geomspace(70, 8000, 60), rng.normal(0, 5, 60)
    times = np.arange(round(RING_S * rate), dtype=np.float32) / rate
    nail = rng.standard_normal(len(times)) * np.exp(-times / 0.006) * 10 ** rng.uniform(-1.7, -0.5)
    thump = np.sin(2 * np.pi * rng.uniform(95, 210) * times) * np.exp(-times / 0.05) * 0.2

    @cache
    def pluck(midi: int) -> Floats:
        sound = np.zeros_like(times)
        for partial in range(1, 41):
            hz = float(to_hz(midi + tuning)) * partial * (1 + stiffness * partial**2) ** 0.5
            if hz > min(0.47 * rate, 8000):
                break
            gain = np.sin(np.pi * partial * pluck_point) / partial**brightness
            gain *= 10 ** (np.interp(hz, body_hz, body_db) / 20)
            fading = np.exp(-times * decay * (0.7 + hz / 900))
            sound += float(gain) * np.sin(2 * np.pi * hz * times) * fading
        return np.asarray(sound / np.abs(sound).max() + nail + thump, dtype=np.float32)

    return pluck


def _voicing(rng: np.random.Generator, tonic: int, capo: int) -> list[int]:
    chord = CHORDS[rng.integers(len(CHORDS))]
    return [
        next(note for note in range(string + capo, 128) if (note - tonic) % 12 in chord)
        for string in OPEN_STRINGS
    ]


def _strums(
    rng: np.random.Generator, chord: list[int], start: float, end: float
) -> Iterator[Stroke]:
    gap = rng.uniform(0.06, 0.13) if rng.random() < 0.45 else rng.uniform(0.25, 1.0)
    for time in np.arange(start, end, gap):
        strings = list(range(rng.integers(0, 3), 6))[:: rng.choice([1, 1, -1])]
        spread, gain = rng.uniform(0.003, 0.02), rng.uniform(0.25, 0.7)
        for order, string in enumerate(strings):
            yield time + order * spread, string, chord[string], gain * rng.uniform(0.6, 1)


def _arpeggio(
    rng: np.random.Generator, chord: list[int], start: float, end: float
) -> Iterator[Stroke]:
    pattern = [int(rng.integers(0, 3)), *rng.integers(2, 6, rng.integers(2, 6)).tolist()]
    for order, time in enumerate(np.arange(start, end, rng.uniform(0.08, 0.35))):
        string = pattern[order % len(pattern)]
        yield time + rng.uniform(0, 0.015), string, chord[string], rng.uniform(0.4, 1)


def _falseta(rng: np.random.Generator, tonic: int, start: float, end: float) -> Iterator[Stroke]:
    scale = [note for note in range(43, 82) if (note - tonic) % 12 in MODES[2]]
    degree, direction = int(rng.integers(2, len(scale) - 2)), 1
    beat = rng.uniform(0.08, 0.4)
    repeats = 4 if beat < 0.11 and rng.random() < 0.5 else 1  # tremolo
    time = start
    while time < end:
        direction *= -1 if rng.random() < 0.3 else 1
        degree = int(np.clip(degree + direction * rng.choice([0, 1, 1, 1, 2]), 0, len(scale) - 1))
        string = max(int(np.searchsorted(OPEN_STRINGS, scale[degree])) - 1, 0)
        for _ in range(repeats):
            yield time, string, scale[degree], rng.uniform(0.6, 1.4)
            time += beat * rng.choice([1, 1, 1, 1, 2, 4] if repeats == 1 else [1])


def play(
    rng: np.random.Generator, instrument: Instrument, tonic: int, seconds: float, rate: int
) -> Floats:
    capo = int(rng.integers(0, 7))
    strokes: list[Stroke] = []
    time = 0.0
    while time < seconds:
        end = time + rng.uniform(0.6, 2.5)
        chord = _voicing(rng, tonic, capo)
        figure = rng.random()
        if figure < 0.35:
            strokes += _strums(rng, chord, time, end)
        elif figure < 0.55:
            strokes += _arpeggio(rng, chord, time, end)
        else:
            strokes += _falseta(rng, tonic, time, end)
            if rng.random() < 0.5:
                strokes.append((time, 0, chord[0], 0.8))
        time = end + rng.uniform(0.3, 1.5) * (rng.random() < 0.2)

    sound = np.zeros(round(seconds * rate), dtype=np.float32)
    damping = round(0.025 * rate)
    next_stroke: dict[int, int] = {}
    for time, string, midi, gain in sorted(strokes, reverse=True):
        start = round(time * rate)
        stop = min(next_stroke.get(string, len(sound)) + damping, len(sound))
        next_stroke[string] = start
        note = np.float32(gain) * instrument(midi)[: max(stop - start, 0)]
        note[-damping:] *= np.linspace(1, 0, len(note[-damping:]), dtype=np.float32)
        sound[start : start + len(note)] += note
    return sound
