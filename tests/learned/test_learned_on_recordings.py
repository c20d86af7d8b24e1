"""The default method's targets, on real singing that it was not trained on."""

import numpy as np
import pytest
import soundfile

import jondo
from benchmarks import confidence, steadiness
from jondo._evaluation import covered, note_scores, pitch_scores, transcription_scores
from jondo._formats.annotation import annotation_of, read_notes, read_pitch
from training import corpus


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
    assert covered(notes, track_regions["sung"]) >= 0.93


def test_real_guitar_with_no_singer_gives_no_notes(data, track_regions):
    samples, rate = soundfile.read(data / "flamenco" / "track.mp3")
    falsetas = [samples[round(a * rate) : round(b * rate)] for a, b in track_regions["guitar"]]
    for audio in (*falsetas, np.concatenate(falsetas)):
        assert jondo.transcribe(audio, rate).notes == []


def test_copies_of_a_solea_give_the_same_notes(data):
    recordings = [corpus.read(path) for path in corpus.historic_paths(data, "test")[::2]]
    found = steadiness.agreement(recordings)["labels"]
    assert found["delayed, mean"] >= 0.91
    assert found["3 % faster"] >= 0.88
    assert found["in a room"] >= 0.84


def test_confidence_says_how_often_a_note_is_right(data, tmp_path):
    said, right = confidence.judged("solo", data, tmp_path)
    assert said.mean() == pytest.approx(right.mean(), abs=0.05)
    assert np.count_nonzero(~right[said <= np.quantile(said, 0.2)]) > 0.4 * np.count_nonzero(~right)


def test_no_note_follows_the_end_of_the_singing(data):
    last = jondo.transcribe(data / "flamenco" / "poly.wav").notes[-1]
    assert last.onset < 18.3
    assert last.name == "C#4"


def test_no_note_lies_far_from_half_of_its_own_curve(data):
    result = jondo.transcribe(data / "flamenco" / "track.mp3")
    for note in result.notes:
        hz = result.pitch.hz[round(100 * note.onset) : round(100 * (note.onset + note.duration))]
        assert np.count_nonzero(np.abs(np.log2(hz[hz > 0] / note.hz)) > 5 / 12) < max(
            len(hz) / 3, 8
        )
