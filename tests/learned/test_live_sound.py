"""Hoarse voices, halls, instruments and shouts, each as a share of many synthetic inputs."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from signals import hz_of, sung

import jondo
from benchmarks import live_changes, live_sound
from training import soundfonts

RATE = 16000
needs_instruments = pytest.mark.skipif(
    not (shutil.which("fluidsynth") and Path(soundfonts.TIM).exists()),
    reason="needs Debian's fluidsynth and timgm6mb-soundfont",
)


def labels(audio, **options):
    return [note.midi for note in jondo.transcribe(audio, RATE, **options).notes]


def song(seed):
    """Three phrases of four notes, and those notes."""
    rng, audio, notes = np.random.default_rng(seed), np.zeros(0), []
    low = rng.integers(50, 66)
    for _ in range(3):
        pitches, lengths = low + rng.permutation([0, 2, 4, 5]), rng.uniform(0.3, 0.7, 4)
        onsets = len(audio) / RATE + 0.4 + np.cumsum(lengths) - lengths
        notes += zip(onsets, lengths, pitches, strict=True)
        audio = np.append(
            audio, sung(list(zip(pitches, lengths, strict=True)), RATE, 0.25, rest=0.4)
        )
    return audio, np.array(notes)


@pytest.mark.parametrize(
    ("change", "least"),
    [(live_changes.doubled, 0.9), (live_changes.echoed, 0.88), (live_changes.in_hall, 0.75)],
)
def test_the_notes_hold(change, least):
    assert live_sound.changed_f([song(seed) for seed in range(16)], change, draws=1) >= least


def test_a_fundamental_that_fades_in_a_held_note_moves_no_octave():
    """As through a horn: the odd harmonics sink by 30 dB for half a second."""
    times, whole = np.arange(2 * RATE) / RATE, []
    odd = 10 ** (-1.5 * np.exp(-(((times - 1) / 0.25) ** 4)))
    for midi in range(52, 70):
        phase = 2 * np.pi * np.cumsum(hz_of(midi + 0.3 * np.sin(35 * times))) / RATE
        tone = sum(np.sin(k * phase) / k * (odd if k % 2 else 1) for k in range(1, 7))
        whole.append(set(labels(np.pad(0.2 * tone, RATE // 3))) == {midi})
    assert np.mean(whole) >= 0.85


@pytest.mark.parametrize("leap", [12, -12])
def test_an_octave_that_is_sung_stays(leap):
    tunes = [[midi, midi + leap, midi] for midi in range(55, 68)]
    found = [labels(sung([(m, 0.4) for m in tune], RATE, vibrato=0.2)) == tune for tune in tunes]
    assert np.mean(found) >= 0.9


@needs_instruments
def test_an_instrument_is_no_singer_but_is_pitched():
    rng, played, kept, pitched = np.random.default_rng(0), 0, 0, 0
    for program in 3 * list(live_changes.INSTRUMENTS.values()):
        audio, count = live_changes.solo(rng, program, soundfonts.TIM)
        played += count
        kept += len(labels(audio))
        pitched += len(labels(audio, vocal_filter=False))
    assert kept <= 0.1 * played
    assert pitched >= 0.8 * played


@needs_instruments
def test_a_solo_between_verses_costs_no_note():
    songs = [song(seed) for seed in range(10)]
    assert live_sound.changed_f(songs, live_changes.with_solo(soundfonts.TIM), draws=1) >= 0.95


@pytest.mark.parametrize(("harmonics", "low"), [(1, 52), (2, 57), (3, 48), (5, 72)])
def test_a_hum_and_a_childs_voice_are_singing(harmonics, low):
    whole = []
    for step in range(8):
        tune = [low + step + degree for degree in (0, 2, 3, 2)]
        midi = np.repeat(tune, RATE // 2) + 0.03 * step * np.sin(np.arange(2 * RATE) * 35 / RATE)
        phase = 2 * np.pi * np.cumsum(hz_of(midi)) / RATE
        tone = sum(np.sin(k * phase) / k**2 for k in range(1, harmonics + 1))
        whole.append(labels(np.pad(0.2 * tone, RATE // 3)) == tune)
    assert np.mean(whole) >= 0.85


def test_a_shout_between_lines_is_no_note():
    rng, clean = np.random.default_rng(1), []
    for _ in range(20):
        low, seconds = int(rng.integers(52, 60)), rng.uniform(0.3, 0.55)
        line = sung([(low + step, 0.6) for step in (0, 1, 3, 1, 0)], RATE, vibrato=0.4, rest=0.5)
        fall = low + rng.uniform(10, 14) - np.linspace(0, rng.uniform(6, 9), 60)
        shout = 0.7 * sung([(midi, seconds / 60) for midi in fall], RATE, rest=0)
        clean.append(max(labels(np.concatenate([line, shout, line]))) == low + 3)
    assert np.mean(clean) >= 0.8
