"""Simulated changes to a solo voice. They share no code with those that training makes."""

from collections.abc import Callable

import mido
import numpy as np
from scipy.signal import fftconvolve

import jondo
from jondo._base.units import Floats
from training import soundfonts
from training.corpus import HOP, RATE

# Each takes the sound and its notes, and gives them as they are afterwards.
Change = Callable[[np.random.Generator, Floats, Floats], tuple[Floats, Floats]]
INSTRUMENTS = {"violin": 40, "flute": 73, "alto saxophone": 65, "cello": 42, "clarinet": 71}
SOLO_S = 8


def doubled(rng: np.random.Generator, audio: Floats, notes: Floats) -> tuple[Floats, Floats]:
    """For 0.4 to 0.8 s in every two, every other cycle has 0.2 to 0.6 of the next one's height."""
    hz = np.repeat(jondo.transcribe(audio, RATE, method="paper", a_cappella=True).pitch.hz, HOP)
    hz = np.pad(hz, (0, len(audio)))[: len(audio)]
    bursts = (np.arange(len(audio)) / RATE + rng.uniform(0, 2)) % 2 < rng.uniform(0.4, 0.8)
    weak = rng.uniform(0.2, 0.6)
    depth = (1 - weak) / (1 + weak) * (bursts & (hz > 0))
    return audio * (1 + depth * np.cos(np.pi * np.cumsum(hz) / RATE)), notes


def echoed(rng: np.random.Generator, audio: Floats, notes: Floats) -> tuple[Floats, Floats]:
    """Repeats 150 to 450 ms apart, each 10 dB under the last."""
    delay = round(rng.uniform(0.15, 0.45) * RATE)
    repeats = (10 ** (-i / 2) * np.pad(audio, (i * delay, 0))[: len(audio)] for i in range(6))
    return np.asarray(sum(repeats)), notes


def in_hall(rng: np.random.Generator, audio: Floats, notes: Floats) -> tuple[Floats, Floats]:
    """It rings for 1.5 to 2.5 s, with as much energy as the direct sound."""
    size = round(rng.uniform(1.5, 2.5) * RATE)
    tail = rng.standard_normal(size) * 10 ** (-3 * np.arange(size) / size)
    return audio + fftconvolve(audio, tail / np.linalg.norm(tail))[: len(audio)], notes


def solo(rng: np.random.Generator, program: int, font: str) -> tuple[Floats, int]:
    """A Phrygian tune of SOLO_S seconds, and the number of its notes."""
    song = mido.MidiFile(ticks_per_beat=500)  # a tick is a millisecond
    track, tonic = song.add_track(), int(rng.integers(57, 67))
    track.append(mido.Message("program_change", program=program))
    lengths = rng.choice([250, 500, 500, 750, 1000], 40)
    lengths = lengths[np.cumsum(lengths) <= 1000 * SOLO_S - 500]
    for length in lengths:
        note = tonic + int(rng.choice([0, 1, 3, 5, 7, 8]))
        track.append(mido.Message("note_on", note=note, velocity=95, time=20))
        track.append(mido.Message("note_off", note=note, time=length - 20))
    return np.pad(soundfonts.rendered(song, font), (0, SOLO_S * RATE))[: SOLO_S * RATE], len(
        lengths
    )


def with_solo(font: str) -> Change:
    """The voice, an instrument that is as loud, and the voice again from its longest rest."""

    def change(rng: np.random.Generator, audio: Floats, notes: Floats) -> tuple[Floats, Floats]:
        played = solo(rng, int(rng.choice(list(INSTRUMENTS.values()))), font)[0]
        played = np.pad(played * audio.std() / played.std(), RATE // 2)
        rests = notes[1:, 0] - notes[:-1, :2].sum(axis=1)
        after = int(rests.argmax()) + 1
        at = round((notes[after, 0] - rests.max() / 2) * RATE)
        moved = notes + np.outer(np.arange(len(notes)) >= after, [len(played) / RATE, 0, 0])
        return np.concatenate([audio[:at], played, audio[at:]]), moved

    return change
