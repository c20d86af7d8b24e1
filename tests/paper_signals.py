"""Signals and shorthands for the tests of the paper's method."""

import numpy as np
from signals import hz_of, sung

import jondo

RATE = 16000
TUNE = [(64, 0.7), (65, 0.7), (67, 0.7), (65, 0.7), (64, 1.2)]


def paper(samples, **options):
    return jondo.transcribe(samples, RATE, method="paper", **options)


def labels(result):
    return [note.midi for note in result.notes]


def sing(notes, **how):
    return sung(notes, RATE, **how)


def seconds(length):
    return np.arange(round(length * RATE)) / RATE


def tone(midi):
    """A steady voice that follows one pitch for each sample."""
    phase = 2 * np.pi * np.cumsum(hz_of(midi)) / RATE
    return 0.2 * sum(np.sin(harmonic * phase) / harmonic for harmonic in range(1, 9))


def bump(times, at, width):
    return np.exp(-0.5 * ((times - at) / width) ** 2)


def pluck(midi, length):
    """A string: its strong partials are the low ones, and the high ones die first."""
    times = seconds(length)
    hz = hz_of(midi)
    partials = (np.sin(2 * np.pi * k * hz * times) * np.exp(-k * times) / k**2 for k in range(1, 7))
    return sum(partials) * np.minimum(1, (length - times) / 0.02)


def guitar(length):
    """Chords on the low strings, in turn."""
    chords = [(40, 47, 52), (41, 48, 53), (43, 50, 55)]
    played = [sum(pluck(midi, 0.5) for midi in chord) for chord in chords]
    return np.resize(0.04 * np.concatenate(played), round(length * RATE))


def cante_with_interlude():
    """Singing over a guitar, which alone plays a loud tune from 13.8 s to 17 s."""
    verse = np.tile(sing(TUNE, vibrato=0.3, fundamental=0.3), 3)
    falseta = np.concatenate([0.3 * pluck(midi, 0.4) for midi in (57, 59, 60, 59) * 2])
    lead = np.concatenate([verse, falseta, np.zeros(6 * RATE), verse])
    return lead + guitar(len(lead) / RATE)


def notes_within(result, start, end):
    return [note for note in result.notes if start <= note.onset < end]
