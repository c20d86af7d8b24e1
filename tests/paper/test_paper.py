"""The paper's method as a whole."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from paper_signals import RATE, labels, paper, sing
from signals import sung

import jondo
from jondo._synth import cante


@pytest.fixture(scope="module")
def samples():
    return cante(3, 25, RATE).samples


@pytest.mark.parametrize("rate", [16000, 44100])
@pytest.mark.parametrize("offset", [0, 0.3])
def test_silence_gives_no_notes(rate, offset):
    result = jondo.transcribe(np.full(3 * rate, offset), rate, method="paper", a_cappella=True)
    assert (result.notes, result.tuning_hz) == ([], 440)
    assert all(np.isfinite(curve).all() for curve in result.curves.values())


@pytest.mark.parametrize("length", [1, 100, 700, 1023])
def test_a_clip_shorter_than_one_window_gives_no_notes(length):
    assert paper(sing([(60, 1)], rest=0)[4000 : 4000 + length]).notes == []


@pytest.mark.parametrize("rate", [8000, 22050, 44100, 96000])
def test_the_rate_does_not_matter(rate):
    result = jondo.transcribe(sung([(60, 0.5), (62, 0.5)], rate), rate, method="paper")
    assert labels(result) == [60, 62]
    assert result.onsets == pytest.approx([0.3, 0.8], abs=0.021)


@pytest.mark.parametrize(("gain", "offset"), [(1e-5, 0), (32768, 0), (1, 0.5)])
def test_level_and_offset_do_not_matter(samples, gain, offset):
    plain, changed = paper(samples), paper(gain * samples + offset)
    assert len(plain.notes) > 20
    assert labels(changed) == labels(plain)
    assert changed.onsets == pytest.approx(plain.onsets, abs=0.011)


def test_threads_do_not_matter(samples):
    one, three = paper(samples, threads=1), paper(samples, threads=3)
    assert (one.notes, one.pitch_classes) == (three.notes, three.pitch_classes)
    for name, curve in one.curves.items():
        np.testing.assert_array_equal(curve, three.curves[name])


@given(
    tune=st.lists(st.tuples(st.floats(48, 76), st.floats(0.04, 0.4)), min_size=1, max_size=8),
    min_duration=st.sampled_from([0.01, 0.05, 0.2]),
    slope_threshold=st.floats(0.5, 20),
    envelope_threshold=st.floats(10, 400),
    dip_threshold=st.floats(0.5, 10),
    volume_threshold=st.floats(1, 40),
)
def test_notes_are_in_order_and_inside_the_audio(tune, **options):
    result = paper(sing(tune, vibrato=0.4, rest=0), **options)
    bounds = [t for note in result.notes for t in (note.onset, note.onset + note.duration)]
    assert all(a <= b + 1e-9 for a, b in pairwise([0, *bounds, result.duration]))
    assert all(note.duration > 0 and 0 < note.confidence <= 1 for note in result.notes)
    assert len(result.onset_cues) == len(result.notes)
    assert np.flatnonzero(result.curves["probability"]) / 100 == pytest.approx(result.onsets)
