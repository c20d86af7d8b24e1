import numpy as np
import pytest
from signals import RATE, hz_of, sung

import jondo
from jondo._evaluation import note_scores
from jondo._synth import cante


def rows(result):
    return np.array([(n.onset, n.duration, n.midi) for n in result.notes])


@pytest.mark.parametrize("vibrato", [0, 0.3, 0.8])
@pytest.mark.parametrize("step", [-1, 1, 2])
def test_a_step_is_one_onset_under_any_vibrato(vibrato, step):
    result = jondo.transcribe(sung([(62, 1.1), (62 + step, 1.1)], vibrato=vibrato), RATE)
    assert [note.midi for note in result.notes] == [62, 62 + step]
    np.testing.assert_allclose(result.onsets, [0.3, 1.4], atol=0.06)
    assert result.onset_cues == ["phrase", "step"]
    assert (
        result.curves["probability"][132:148].max() > 3 * result.curves["probability"][60:120].max()
    )


@pytest.mark.parametrize("vibrato_hz", [4.5, 5.5, 7])
@pytest.mark.parametrize("vibrato", [0.3, 0.6, 0.9])
def test_vibrato_alone_is_one_note(vibrato, vibrato_hz):
    (note,) = jondo.transcribe(sung([(64, 3)], vibrato=vibrato, vibrato_hz=vibrato_hz), RATE).notes
    assert note.midi == 64


def test_a_dip_repeats_a_note():
    result = jondo.transcribe(sung([(64, 0.6), (61, 0.05), (64, 0.6)], vibrato=0.2), RATE)
    assert [note.midi for note in result.notes] == [64, 64]
    assert result.onset_cues == ["phrase", "repeat"]


@pytest.mark.parametrize("guitar", [False, True])
def test_melismas_from_unseen_settings_are_transcribed(guitar):
    songs = [cante(100 + seed, 20, 16000, guitar, unseen=True) for seed in range(5)]
    scores = [note_scores(s.notes, rows(jondo.transcribe(s.samples, 16000))) for s in songs]
    assert np.mean([score["onset_f"] for score in scores]) > 0.9
    assert np.mean([score["note_f"] for score in scores]) > 0.75


def test_detail_moves_from_the_bare_melody_to_every_ornament():
    audio = sung([(62, 0.7), (63, 0.17), (62, 0.7), (65, 0.8)], vibrato=0.2)
    assert [n.midi for n in jondo.transcribe(audio, RATE).notes] == [62, 63, 62, 65]
    assert [n.midi for n in jondo.transcribe(audio, RATE, detail=0).notes] == [62, 65]
    song = cante(5, 30, 16000, guitar=False)
    assert np.count_nonzero(song.notes[:, 1] < 0.15) > 3  # what detail=0.25 leaves out
    counts = [len(jondo.transcribe(song.samples, 16000, detail=d).notes) for d in (0, 0.25, 0.5, 1)]
    assert counts[0] < counts[1] < counts[2] < counts[3]


def test_short_notes_can_be_left_out():
    audio = sung([(62, 0.7), (65, 0.2), (67, 0.7)])
    assert [n.midi for n in jondo.transcribe(audio, RATE, min_duration=0.3).notes] == [62, 67]


def test_a_given_curve_decides_the_notes():
    times = np.arange(0, 2.6, 0.0058)
    hz = np.select([times < 0.3, times < 1.0, times < 2.3], [0, hz_of(67), hz_of(65)], 0)
    result = jondo.transcribe(sung([(60, 2)]), RATE, f0=(times, hz))
    np.testing.assert_allclose(rows(result), [(0.3, 0.7, 67), (1.0, 1.3, 65)], atol=0.04)


@pytest.mark.parametrize("seed", range(3))
def test_our_own_curve_given_back_changes_no_note(seed):
    samples = cante(seed, 10, 16000, guitar=False).samples
    first = jondo.transcribe(samples, 16000)
    np.testing.assert_array_equal(
        rows(jondo.transcribe(samples, 16000, f0=first.pitch)), rows(first)
    )


def test_wrong_notes_have_less_confidence():
    right, wrong = [], []
    for seed in range(6):
        song = cante(seed, 20, 16000, unseen=True)
        for note in jondo.transcribe(song.samples, 16000).notes:
            near = song.notes[np.abs(song.notes[:, 0] - note.onset) < 0.07]
            (right if note.midi in near[:, 2] else wrong).append(note.confidence)
    assert min(right + wrong) >= 0 and max(right + wrong) <= 1
    assert np.mean(wrong) < np.mean(right) - 0.05
