"""The default method's targets, on real singing that it was not trained on."""

import numpy as np
import pytest
import soundfile

import jondo
from jondo._evaluation import covered, note_scores, pitch_scores, transcription_scores
from jondo._readers import read_notes, read_pitch
from jondo._readers.annotation import annotation_of


def as_sung(path):
    return annotation_of(jondo.transcribe(path)).notes


@pytest.mark.parametrize(
    ("name", "note_f", "conpoff"), [("solo", 0.9, 0.77), ("guitar", 0.82, 0.7)]
)
def test_notes(data, name, note_f, conpoff):
    pairs = [
        (read_notes(path.with_suffix(".notes.csv")), as_sung(path))
        for path in sorted((data / "test" / name).glob("*.opus"))
    ]
    assert np.mean([note_scores(*pair)["note_f"] for pair in pairs]) >= note_f
    assert np.mean([transcription_scores(*pair)["conpoff_f"] for pair in pairs]) >= conpoff


def test_pitch_over_a_band(data):
    scores = []
    for path in sorted((data / "test" / "band").glob("*.opus")):
        pitch = jondo.transcribe(path).pitch
        scores.append(pitch_scores(*read_pitch(path.with_suffix(".f0.csv")), pitch.times, pitch.hz))
    assert np.mean([score["overall_accuracy"] for score in scores]) >= 0.85


def test_a_whole_cante_has_its_singing_and_none_of_its_guitar(data, track_regions):
    notes = as_sung(data / "flamenco" / "track.mp3")
    assert covered(notes, track_regions["guitar"]) <= 0.01
    assert covered(notes, track_regions["sung"]) >= 0.9


def test_real_guitar_with_no_singer_gives_no_notes(data, track_regions):
    samples, rate = soundfile.read(data / "flamenco" / "track.mp3")
    falsetas = [samples[round(a * rate) : round(b * rate)] for a, b in track_regions["guitar"]]
    for audio in (*falsetas, np.concatenate(falsetas)):
        assert jondo.transcribe(audio, rate).notes == []
