"""What jondo writes, it reads."""

from dataclasses import replace

import numpy as np
import pytest
from signals import RATE, sung

import jondo
from jondo._formats.annotation import read_notes, read_pitch
from jondo._formats.frames import to_frames

AUDIO = np.concatenate([sung([(57.3, 0.5), (59.3, 0.4)], vibrato=0.3), sung([(62.3, 0.6)])])


@pytest.fixture(scope="module")
def result():
    found = jondo.transcribe(AUDIO, RATE, a_cappella=True)
    assert [note.midi for note in found.notes] == [57, 59, 62]
    return found


@pytest.mark.parametrize("suffix", [".f0.csv", ".svl", ".json"])
@pytest.mark.parametrize("rate", [22050, RATE])
def test_our_pitch(result, tmp_path, suffix, rate):
    path = tmp_path / f"take{suffix}"
    replace(result, sample_rate=rate).save(path)
    frames = to_frames(*read_pitch(path))
    assert np.trim_zeros(frames, "b") == pytest.approx(
        np.trim_zeros(result.pitch.hz, "b"), abs=1e-4
    )
    assert jondo.evaluate(result, jondo.transcribe(AUDIO, RATE, f0=path))["note_f"] == 1


@pytest.mark.parametrize("suffix", [".notes.csv", ".mid", ".svl", ".json"])
def test_our_notes(result, tmp_path, suffix):
    path = tmp_path / f"take{suffix}"
    result.save(path)
    tuning = 0 if suffix == ".notes.csv" else 0.3
    expected = np.array([(n.onset, n.duration, n.midi + tuning) for n in result.notes])
    assert (np.abs(read_notes(path) - expected) <= [0.001, 0.001, 0.08]).all()
    scores = jondo.evaluate(result, path)
    assert scores["note_f"] == scores["conpoff_f"] == 1
