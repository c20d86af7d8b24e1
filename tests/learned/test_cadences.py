"""The plainest notes: a held tonic, its end, its confidence and its name."""

import numpy as np
import pytest
from signals import sung

import jondo
from benchmarks import cadences
from jondo._synth import cante

RATE = 16000


def cadence(rng, tail):
    """Down to a synthetic tonic with a wide vibrato, which may end on the height of its peaks."""
    tonic, extent, hz = int(rng.integers(54, 66)), rng.uniform(0.5, 0.9), rng.uniform(5, 6.5)
    times = np.arange(0, (rng.integers(8, 14) + 0.25) / hz, 0.005)
    held = [(tonic + extent * np.sin(2 * np.pi * hz * time), 0.005) for time in times]
    steps = [(tonic + step, 0.4) for step in (5, 3, 1)]
    audio = sung([*steps, *held, *[(tonic + 0.8 * extent, 0.25)] * tail], RATE)
    return tonic, jondo.transcribe(audio, RATE, tuning=440).notes


@pytest.mark.parametrize("tail", [False, True])
def test_a_held_last_note_is_one_sure_note(tail):
    rng = np.random.default_rng(2)
    ends = [(tonic, notes[-1]) for tonic, notes in (cadence(rng, tail) for _ in range(24))]
    assert np.mean([last.midi == tonic and last.duration > 1.1 for tonic, last in ends]) >= 0.85
    assert np.mean([last.confidence >= cadences.DOUBTFUL_UNDER for _, last in ends]) >= 0.8


def test_a_short_last_note_that_is_plainly_sung_stays():
    tunes = [[midi, midi + step] for midi in range(55, 65) for step in (-5, -2, 2, 4)]
    sounds = (sung([(first, 0.9), (last, 0.3)], RATE, vibrato=0.3) for first, last in tunes)
    found = [[note.midi for note in jondo.transcribe(sound, RATE).notes] for sound in sounds]
    assert np.mean([notes == tune for notes, tune in zip(found, tunes, strict=True)]) >= 0.95


@pytest.mark.parametrize(
    "options", [{"model": "broad"}, {"detail": 0}, {"detail": 1}, {"min_duration": 0.3}]
)
def test_the_tuning_is_the_recordings_however_the_notes_are_cut(options):
    for seed in range(4):
        song = cante(seed, 12, RATE, guitar=False).samples
        usual, other = jondo.transcribe(song, RATE), jondo.transcribe(song, RATE, **options)
        assert other.notes != usual.notes
        assert other.tuning_hz == usual.tuning_hz


@pytest.mark.filterwarnings("ignore::jondo.JondoWarning")
def test_real_soleas_keep_their_octave_their_cadence_and_their_plain_notes(data):
    paths = sorted((data / "flamenco/historic").glob("*.mp3"))
    octaves, strays, doubtful, _ = cadences.shares([jondo.transcribe(p) for p in paths]).values()
    assert octaves <= 0.04
    assert strays <= 0.025
    assert doubtful <= 0.15
