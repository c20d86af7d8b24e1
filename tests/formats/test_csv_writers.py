import numpy as np
from formats.examples import ROWS


def test_notes_are_onset_duration_and_label_with_no_header(result, tmp_path):
    table = np.loadtxt(result.save(tmp_path / "x.csv"), delimiter=",")
    assert table.tolist() == [list(row[:3]) for row in ROWS]


def test_pitch_has_every_frame_with_zero_in_the_rests(result, tmp_path):
    times, hz = np.loadtxt(result.save(tmp_path / "x.f0.csv"), delimiter=",", unpack=True)
    assert np.array_equal(times, result.pitch.times)
    np.testing.assert_allclose(hz, result.pitch.hz, rtol=1e-6)
