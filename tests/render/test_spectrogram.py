from dataclasses import replace

import numpy as np
import pytest
from formats.examples import SHARP, make_result
from signals import hz_of

from jondo._render import spectrogram


def picture_of(rate, span=(0, 20), columns=5000, gain=0.3):
    """A tone on MIDI 60.3, from 12 to 13 s. A row is a tenth of a semitone."""
    times = np.arange(20 * rate) / rate
    samples = gain * np.sin(2 * np.pi * hz_of(60.3 + SHARP) * times) * (np.abs(times - 12.5) < 0.5)
    result = replace(make_result([], 20, samples=samples), sample_rate=rate)
    return spectrogram.compute(result, (50.05, 70.05), span, (200, columns))


@pytest.mark.parametrize(
    ("rate", "span", "columns"),
    [(8000, (0, 20), 5000), (44100, (11.23, 15), 5000), (48000, (0, 20), 300)],
)
def test_a_tone_is_a_thin_line_at_its_pitch_and_time(rate, span, columns):
    picture = picture_of(rate, span, columns)
    assert picture.shades.shape[1] <= columns
    times = picture.start + picture.step * (np.arange(picture.shades.shape[1]) + 0.5)
    across = picture.shades[:, np.searchsorted(times, 12.5)]
    assert 70 - across.argmax() / 10 == pytest.approx(60.3, abs=0.11)
    assert np.count_nonzero(across > 127) <= 7
    centre = np.average(times, weights=picture.shades[97].astype(float))
    assert centre == pytest.approx(12.5, abs=picture.step / 4)


def test_a_quiet_recording_looks_the_same_and_silence_is_blank():
    loud, quiet, silent = (picture_of(8000, gain=g).shades.astype(int) for g in (0.3, 0.003, 0))
    assert np.abs(loud - quiet).max() <= 2
    assert not silent.any()
