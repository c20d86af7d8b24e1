import numpy as np
import pytest
from signals import sung

import jondo
from jondo import _core
from jondo._base.options import to_parameters
from jondo._synth import cante

pytestmark = pytest.mark.parametrize("method", ["paper", "learned"])


@pytest.fixture(scope="module")
def song():
    return cante(2, seconds=45, sample_rate=22050)  # more than two sections


def pushed(blocks, method):
    core = _core.Transcriber(22050, 2, to_parameters({"method": method}), 1)
    for block in blocks:
        core.push(block)
    return core.finish()


def test_the_number_of_threads_changes_nothing(song, method):
    one, *others = (
        jondo.transcribe(song.samples, 22050, method=method, threads=n) for n in (1, 2, 7)
    )
    assert len(one.notes) > 30
    assert others == [one, one]


def test_the_size_of_the_blocks_changes_nothing(song, method):
    cuts = np.sort(np.random.default_rng(0).integers(len(song.samples), size=300))
    whole, parts = pushed([song.samples], method), pushed(np.split(song.samples, cuts), method)
    assert parts["notes"] == whole["notes"] != []
    for name, curve in whole["curves"].items():
        np.testing.assert_array_equal(parts["curves"][name], curve)


def test_trailing_zeros_only_lengthen_the_curves(song, method):
    cut = song.samples[: 22050 * 9]
    plain, padded = pushed([cut], method), pushed([cut, np.zeros((22050 * 30, 2))], method)
    assert padded["notes"] == plain["notes"] != []
    for name, curve in plain["curves"].items():
        np.testing.assert_array_equal(padded["curves"][name], np.pad(curve, (0, 3000)))


@pytest.mark.parametrize("rate", [8000, 11025, 16000, 44100, 44101, 192000])
def test_a_note_across_two_sections_keeps_its_time_and_pitch(method, rate):
    audio = np.pad(sung([(60, 1.0)], rate, rest=0), (round(20.0 * rate), rate // 2))
    (note,) = jondo.transcribe(audio, rate, method=method).notes
    assert (note.onset, note.duration) == (pytest.approx(20, abs=0.03), pytest.approx(1, abs=0.06))
    assert note.hz == pytest.approx(261.63, rel=0.005)


def test_phrases_end_at_a_breath_and_not_at_a_consonant(method):
    note = sung([(62, 0.6)], rest=0)
    gaps = [np.zeros(round(44100 * seconds), np.float32) for seconds in (0.5, 0.1, 0.6)]
    audio = np.concatenate([gaps[0], note, gaps[1], note, gaps[2], note])
    phrases = jondo.transcribe(audio, 44100, method=method).phrases
    np.testing.assert_allclose(phrases, [(0.5, 1.8), (2.4, 3.0)], atol=0.05)
