"""The paper's method beside its authors' program and Essentia, on real singing."""

import numpy as np
import pytest
import soundfile

import jondo
from jondo._evaluation import covered, note_scores, pitch_scores
from jondo._formats.annotation import read_notes, read_pitch
from jondo._transcription import essentia


def as_sung(result):
    rows = [(n.onset, n.duration, 69 + 12 * np.log2(n.hz / 440)) for n in result.notes]
    return np.reshape(rows, (-1, 3))


@pytest.mark.parametrize("name", ["solo", "guitar"])
def test_notes_are_as_good_as_pycantes(data, name):
    scores = []
    for path in sorted((data / "test" / name).glob("*.opus")):
        truth = read_notes(path.with_suffix(".notes.csv"))
        ours = as_sung(jondo.transcribe(path, method="paper", a_cappella=name == "solo"))
        theirs = read_notes(data / "peers" / "pycante" / name / f"{path.stem}.notes.csv")
        scores.append([note_scores(truth, notes)["note_f"] for notes in (ours, theirs)])
    ours, theirs = np.mean(scores, axis=0)
    assert ours >= theirs - 0.02


def test_a_whole_cante_has_its_singing_and_none_of_its_guitar(data, track_regions):
    sung, guitar = track_regions["sung"], track_regions["guitar"]
    ours = as_sung(jondo.transcribe(data / "flamenco" / "track.mp3", method="paper"))
    theirs = read_notes(data / "peers" / "pycante" / "track" / "track.notes.csv")
    assert covered(ours, guitar) <= covered(theirs, guitar) + 0.03
    assert covered(ours, sung) >= covered(theirs, sung) - 0.03


def test_the_melody_is_as_good_as_essentias(data):
    pytest.importorskip("essentia", reason="needs the essentia extra")
    scores = []
    # Essentia is slow, so this takes every third clip; the accuracy benchmark takes all.
    for path in sorted((data / "test" / "band").glob("*.opus"))[::3]:
        truth = read_pitch(path.with_suffix(".f0.csv"))
        samples, rate = soundfile.read(path, dtype="float32")
        ours = jondo.transcribe(samples, rate, method="paper").curves["melody"]
        curves = ours, essentia.melody(samples, rate, {})
        scores.append(
            [
                pitch_scores(*truth, np.arange(len(hz)) / 100, hz)["overall_accuracy"]
                for hz in curves
            ]
        )
    ours, theirs = np.mean(scores, axis=0)
    assert ours >= theirs - 0.02
