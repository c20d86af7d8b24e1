"""A person's notes in place of the method's own."""

import numpy as np
import pytest
from signals import sung

from jondo import _core

RATE = 16000
MELODY = [(57, 0.5), (60, 0.5), (64, 0.5)]


def found(**given):
    core = _core.Transcriber(RATE, 1, {}, 1, **given)
    core.push(sung(MELODY, RATE)[:, None])
    return core.finish()


def rows(result):
    return [(note["onset"], note["duration"], note["midi"]) for note in result["notes"]]


def test_its_own_notes_come_back_as_they_were():
    own = found()
    again = found(notes=rows(own))
    assert again["notes"] == own["notes"]
    assert again["edited"] == [False] * 3


def test_a_changed_label_is_kept_and_its_pitch_is_measured():
    given = rows(found())
    given[1] = (*given[1][:2], 61)
    result = found(notes=given)
    assert rows(result) == given
    assert result["edited"] == [False, True, False]
    assert result["notes"][1]["cents"] == pytest.approx(-100, abs=10)


def test_a_note_where_no_one_sings_has_its_written_pitch():
    (note,) = _core.measure_notes([(1, 0.5, 69)], np.zeros(300), tuning_hz=432)["notes"]
    assert (note["hz"], note["cents"]) == (432, 0)


@pytest.mark.parametrize("row", [(-1, 1, 60), (0, np.nan, 60), (0, 1, 128), (1e12, 1, 60)])
def test_an_impossible_note_is_refused_before_the_analysis(row):
    with pytest.raises(ValueError, match="a note's"):
        _core.Transcriber(RATE, 1, {}, notes=[row])


def test_a_model_is_taken_as_bytes():
    assert found(model=_core.built_in_models()["cante"])["notes"] == found()["notes"]
    with pytest.raises(ValueError, match="not a safetensors file"):
        found(model=b"RIFF" * 10)
