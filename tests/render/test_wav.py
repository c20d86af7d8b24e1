from dataclasses import replace

import numpy as np
import pytest
import soundfile
from formats.examples import RATE, ROWS, TUNING_HZ, make_result, make_samples
from scipy.io import wavfile

import jondo


def channels(result, folder):
    """Through scipy's reader, since libsndfile wrote the file."""
    rate, samples = wavfile.read(result.save(folder / "x.wav"))
    assert rate == RATE
    return samples.T / 32768


def between(samples, start, end):
    return samples[round(start * RATE) : round(end * RATE)]


def test_the_left_is_the_recording(result, tmp_path):
    assert np.array_equal(channels(result, tmp_path)[0], soundfile.read(result.source)[0])


def test_the_right_has_each_note_on_the_tuning_and_as_loud_as_it_was_sung(result, tmp_path):
    _, played = channels(result, tmp_path)
    for onset, duration, midi, _, loudness_db in ROWS:
        tone = between(played, onset + 0.02, onset + duration - 0.02)
        hz = np.abs(np.fft.rfft(tone * np.hanning(len(tone)), 20 * RATE)).argmax() / 20
        assert hz == pytest.approx(TUNING_HZ * 2 ** ((midi - 69) / 12), abs=0.1)
        assert 20 * np.log10(tone.std()) == pytest.approx(loudness_db, abs=0.2)
    assert not any(between(played, *rest).any() for rest in [(0, 0.3), (1.2, 1.8), (2.8, 3.1)])
    assert np.abs(between(played, 0.9995, 1.0005)).max() < 0.02  # between the two equal notes


def test_a_long_loud_note_neither_clicks_between_blocks_nor_clips(tmp_path):
    result = make_result([(0.1, 19.0, 45, 0.0, 0.0)], 20, samples=np.zeros(20 * RATE, np.int16))
    _, played = channels(result, tmp_path)
    assert 0.6 < np.abs(played).max() < 0.99
    assert np.abs(np.diff(played, 2)).max() < 0.01


@pytest.mark.parametrize(
    ("channel", "right_gain", "gain"),
    [("left", 0.5, 1), ("right", 0.5, 0.5), ("mix", 0.5, 0.75), ("mix", -1, 1)],
)
def test_a_stereo_recording_gives_what_was_listened_to(tmp_path, channel, right_gain, gain):
    voice = make_samples()
    result = replace(make_result(samples=np.stack([voice, right_gain * voice])), channel=channel)
    np.testing.assert_allclose(channels(result, tmp_path)[0], gain * voice, atol=1e-4)


def test_without_the_recording_the_notes_stay_on_the_right(result, tmp_path):
    _, expected = channels(result, tmp_path)
    result.source.unlink()
    with pytest.warns(jondo.JondoWarning):
        left, right = channels(result, tmp_path)
    assert not left.any()
    assert np.array_equal(right, expected)
