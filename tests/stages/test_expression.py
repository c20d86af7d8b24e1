import numpy as np
import pytest
from signals import RATE, sung

import jondo

pytestmark = pytest.mark.parametrize("method", ["paper", "learned"])


@pytest.mark.parametrize(("rate_hz", "extent"), [(4.5, 0.7), (5.5, 0.25), (6, 0.5), (7, 0.6)])
def test_vibrato_is_measured(method, rate_hz, extent):
    audio = sung([(62, 1.5)], vibrato=extent, vibrato_hz=rate_hz)
    (note,) = jondo.transcribe(audio, RATE, method=method).notes
    assert note.vibrato_rate_hz == pytest.approx(rate_hz, abs=0.15)
    # A window of 64 ms smooths a fast vibrato a little.
    assert note.vibrato_extent_cents == pytest.approx(100 * extent, rel=0.15)


def test_a_straight_note_and_a_slow_wave_have_no_vibrato(method):
    for audio in (sung([(62, 1.5)]), sung([(62, 2.5)], vibrato=0.15, vibrato_hz=1.5)):
        (note,) = jondo.transcribe(audio, RATE, method=method).notes
        assert (note.vibrato_rate_hz, note.vibrato_extent_cents) == (None, None)


def test_cents_run_from_the_label_to_the_pitch_as_sung(method):
    audio = sung([(60.2, 0.8), (63.75, 0.8)], vibrato=0.3)
    notes = jondo.transcribe(audio, RATE, method=method, tuning=440).notes
    assert [note.midi for note in notes] == [60, 64]
    np.testing.assert_allclose([note.cents for note in notes], [20, -25], atol=6)


def test_loudness_is_in_decibels_from_full_scale(method):
    note = sung([(62, 1)], rest=0)
    audio = np.concatenate([note, np.zeros(RATE, np.float32), note / 4])
    notes = jondo.transcribe(audio, RATE, method=method, a_cappella=True).notes
    expected = 20 * np.log10(note.std())
    np.testing.assert_allclose([n.loudness_db for n in notes], [expected, expected - 12], atol=0.6)
