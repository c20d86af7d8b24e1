import numpy as np
import pytest
from signals import hz_of, sung

import jondo

RATE = 16000
TUNE = [60, 61, 63, 65, 63, 61, 60, 61]


def verses(offsets, tune=TUNE):
    parts = [sung([(m + offset, 0.4) for m in tune], RATE, vibrato=0.25) for offset in offsets]
    return np.concatenate(parts)


def labels(result):
    return [note.midi for note in result.notes]


@pytest.mark.parametrize("cents", [-40, 0, 15, 40])
def test_the_tuning_is_found(cents):
    result = jondo.transcribe(verses([cents / 100] * 2), RATE)
    assert 1200 * np.log2(result.tuning_hz / 440) == pytest.approx(cents, abs=5)
    assert labels(result) == TUNE * 2


def test_a_singer_who_sinks_keeps_the_same_labels():
    result = jondo.transcribe(verses(np.linspace(0.7, -0.7, 15)), RATE)
    assert labels(result) == TUNE * 15


def test_a_given_tuning_does_not_drift():
    result = jondo.transcribe(verses([0.7, 0.35, 0]), RATE, tuning=440)
    assert result.tuning_hz == 440
    # A drifting tuning would rename all the first verse. Its last note leans to the next one's key.
    assert np.mean(np.equal(labels(result), [m + 1 for m in TUNE] + TUNE * 2)) >= 0.95


def chord(midis, seconds):
    times = np.arange(round(seconds * RATE)) / RATE
    strings = sum(np.sin(2 * np.pi * hz_of(m) * k * times) / k for m in midis for k in (1, 2))
    return (0.08 * strings * np.exp(-4 * (times % 0.5))).astype(np.float32)


@pytest.mark.parametrize(("strings", "third"), [([48, 51, 55], 63), ([48, 52, 55], 64)])
def test_the_guitar_decides_a_neutral_third(strings, third):
    voice = sung([(60, 0.7), (63.5, 0.5), (67, 0.7)], RATE, vibrato=0.25)
    audio = np.concatenate([chord(strings, 4), voice])
    assert labels(jondo.transcribe(audio, RATE, tuning=440)) == [60, third, 67]


def test_with_no_guitar_the_commonest_note_does_not_swallow_its_neighbour():
    tune = [(60, 1.5), (60.65, 0.3)] * 5 + [(60, 1.5)]
    result = jondo.transcribe(sung(tune, RATE), RATE, tuning=440)
    assert labels(result) == [60, 61] * 5 + [60]
