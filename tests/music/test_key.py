import numpy as np
import pytest
from signals import RATE, sung

import jondo
from benchmarks import key_sets, keys
from benchmarks.systems import Folders
from jondo import _core

# Semitones above the tonic; a bar is a rest after a held note.
TUNES = {
    "phrygian": "7 7 8 7 5 7 5 | 5 7 8 7 5 3 5 3 1 | 3 5 7 5 3 1 0 1 0",
    "phrygian raised": "7 7 8 7 5 7 5 | 5 7 8 7 5 4 5 4 1 | 4 5 7 5 4 1 0 1 0",
    "major": "0 0 7 7 9 9 7 | 5 5 4 4 2 2 0",
    "major from below": "-5 -5 -3 -5 0 -1 | -5 -5 -3 -5 2 0 | -5 -5 7 4 0 -1 -3 | 5 5 4 0 2 0",
    "major like cante": "7 7 9 7 5 7 5 | 5 7 9 7 5 4 5 4 2 | 4 5 7 5 4 2 0 2 0",
    "minor": "7 2 3 5 3 2 0 | 0 3 7 5 3 2 | 3 5 7 3 0 0",
    "minor harmonic": "0 2 3 5 7 8 7 | 5 3 2 0 -1 -5 | 0 2 3 2 0 -1 0",
}


def rows_of(tune, tonic=60, pace=0.3):
    rows, at = [], 0
    for phrase in tune.split("|"):
        degrees = phrase.split()
        for index, degree in enumerate(degrees, 1):
            length = pace * (3 if index == len(degrees) else 1)
            rows.append((at, length, tonic + int(degree)))
            at += length
        at += 0.5
    return rows


@pytest.mark.parametrize("name", TUNES)
def test_notes_alone_give_the_key_on_any_tonic_and_at_any_pace(name):
    for tonic in range(55, 67):
        for pace in (0.15, 0.3, 0.7):
            found = _core.find_key(rows_of(TUNES[name], tonic, pace))
            assert found == (tonic % 12, name.split()[0])


@pytest.mark.parametrize("name", ["phrygian raised", "major", "minor"])
def test_a_sung_tune_gets_its_key_and_degrees(name):
    phrases = [rows_of(phrase, 57) for phrase in TUNES[name].split("|")]
    samples = np.concatenate([sung([(m, s) for _, s, m in it], vibrato=0.3) for it in phrases])
    result = jondo.transcribe(samples, RATE)
    assert (result.tonic, result.mode, result.notes[-1].degree) == (9, name.split()[0], 0)


def test_a_stray_last_note_does_not_move_the_tonic():
    rows = rows_of(TUNES["phrygian"])
    assert _core.find_key([*rows, (sum(rows[-1][:2]) + 1, 0.2, 66)]) == (0, "phrygian")


def test_the_guitar_settles_what_the_notes_leave_open():
    rows = rows_of("7 5 7 0 2 0 | 5 7 2 0 -5 0")  # no third
    assert _core.find_key(rows) == (0, None)
    for third, mode in ((4, "major"), (3, "minor")):
        classes = np.full(12, 0.03)
        classes[[0, third, 7]] = 0.24
        assert _core.find_key(rows, np.roll(classes, 3)) == (0, mode)


@pytest.mark.parametrize(
    "tune",
    ["0", "3 1 0", "0 " * 30, "1 0 " * 15, "12 11 10 9 8 7 6 5 4 3 2 1 0", "0 2 4 6 8 10 12"],
)
def test_too_little_or_no_key_is_unsure(tune):
    assert _core.find_key(rows_of(tune)) == (None, None)


def test_random_notes_are_unsure():
    assert keys.shares(key_sets.keyless(2, 100))["unsure"] >= 0.95


def test_what_is_given_is_kept_and_the_rest_suits_it():
    rows = rows_of(TUNES["phrygian raised"], 64)
    assert _core.find_key(rows, tonic=9) == (9, "minor")
    assert _core.find_key(rows, mode="minor") == (9, "minor")
    assert _core.find_key([], tonic=1, mode="major") == (1, "major")


@pytest.mark.parametrize(("name", "tonic"), [("track.mp3", 2), ("poly.wav", 1)])
def test_real_cante_with_its_guitar_and_from_its_notes(data, name, tonic):
    result = jondo.transcribe(data / "flamenco" / name)
    assert (result.tonic, result.mode) == (tonic, "phrygian")
    rows = [(note.onset, note.duration, note.midi) for note in result.notes]
    assert _core.find_key(rows) == (tonic, "phrygian")


def test_soleas_by_singers_that_were_not_fitted_on(data, tmp_path):
    found = keys.shares(key_sets.soleas(Folders(data, tmp_path), fitted=False))
    assert found["right"] >= 0.92
