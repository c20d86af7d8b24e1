"""The outputs that describe each note, and the key, in a real host."""

import numpy as np
import pytest
from hosts.driver import RATE, run
from signals import sung

D, PHRYGIAN = 3, 1  # as the parameters count them, after "auto"


def values(features):
    return [value for _, _, (value,), _ in features]


def labels(features):
    return [label for *_, label in features]


@pytest.fixture(scope="module")
def found():
    audio = sung([(58, 1.0), (55.25, 1.0), (50, 1.0)], RATE, vibrato=0.4)
    return run("jondo:notes", audio, {"tonic": D, "mode": PHRYGIAN, "tuning": 440})


@pytest.mark.parametrize("name", ["sung", "confidence", "vibrato", "vibratorate", "degree"])
def test_each_has_one_span_for_each_note(found, name):
    assert len(found["notes"]) == 3
    assert [span[:2] for span in found[name]] == [note[:2] for note in found["notes"]]


def test_the_pitch_as_sung_lies_between_the_semitones(found):
    midi = 69 + 12 * np.log2(np.divide(values(found["sung"]), 440))
    np.testing.assert_allclose(midi, [58, 55.25, 50], atol=0.08)
    name, cents = labels(found["sung"])[1].split()
    assert (name, cents[0], int(cents)) == ("G3", "+", pytest.approx(25, abs=8))


def test_each_note_s_name_stands_at_its_start(found):
    assert [(f[0], f[2]) for f in found["names"]] == [(f[0], f[2]) for f in found["notes"]]
    assert labels(found["names"]) == ["Bb3", "G3", "D3"]


def test_the_picture_of_the_pitch_classes_holds_them_for_each_second(found):
    ((_, _, classes, _),) = found["pitchclasses"]
    assert [(f[0], f[2]) for f in found["profile"]] == [(second, classes) for second in range(4)]


def test_a_plain_note_is_sure(found):
    assert all(0.5 < confidence <= 1 for confidence in values(found["confidence"]))
    assert labels(found["confidence"])[0] == f"Bb3 {values(found['confidence'])[0]:.0%}"


def test_vibrato_is_measured_and_a_straight_note_has_none(found):
    np.testing.assert_allclose(values(found["vibrato"]), 40, atol=8)
    np.testing.assert_allclose(values(found["vibratorate"]), 5.5, atol=0.3)
    straight = run("jondo:notes", sung([(57, 1.0)], RATE, vibrato=0))
    assert values(straight["vibrato"]) == values(straight["vibratorate"]) == [0]


def test_the_key_gives_degrees_and_spelling_and_released_labels_stay(found):
    assert found["tonic"] == [(0, None, (2,), "D Phrygian")]
    assert found["mode"] == [(0, None, (0,), "D Phrygian")]
    assert values(found["degree"]) == [8, 5, 0]
    assert labels(found["degree"]) == ["b6", "4", "1"]
    assert (labels(found["sung"])[0][:3], labels(found["notes"])[0]) == ("Bb3", "A#3")


def test_with_no_singing_the_key_is_unsure():
    silent = run("jondo:notes", np.zeros(RATE))
    assert silent["tonic"] == silent["mode"] == [(0, None, (-1,), "unsure")]
