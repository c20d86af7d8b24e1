from xml.etree import ElementTree

import numpy as np
import pytest
from formats.examples import RATE, ROWS, TUNING_HZ
from formats.sung_text import with_form


@pytest.fixture
def layers(result, tmp_path):
    """Each type of layer, with its model and its points."""
    result = with_form(result, verses=[(0.3, 2.8)], lines=[(0.3, 2.8)])
    root = ElementTree.parse(result.save(tmp_path / "x.svl")).getroot()
    by_id = {element.get("id"): element for element in root.iterfind(".//*[@id]")}
    assert len(by_id) == 15  # with the verses and the lines
    found = {}
    for layer in root.find("display/view"):
        model = by_id[layer.get("model")]
        assert int(model.get("sampleRate")) == RATE
        found[layer.get("type")] = layer, model, by_id[model.get("dataset")]
    return found


def column(points, name):
    return np.array([float(point.get(name)) for point in points])


def test_notes_and_onsets_are_in_samples_and_on_the_tuning(layers):
    _, model, points = layers["notes"]
    onsets, durations, labels = np.transpose(ROWS)[:3]
    assert model.get("subtype") == "note"
    np.testing.assert_allclose(column(points, "frame"), onsets * RATE, atol=0.5)
    np.testing.assert_allclose(column(points, "duration"), durations * RATE, atol=1)
    np.testing.assert_allclose(
        column(points, "value"), TUNING_HZ * 2 ** ((labels - 69) / 12), rtol=1e-6
    )
    assert [point.get("label") for point in points] == ["A3", "A#3", "A#3", "E4"]
    assert np.array_equal(column(layers["timeinstants"][2], "frame"), column(points, "frame"))


def test_a_result_with_a_note_taken_out_keeps_its_onsets_and_no_wrong_cue(result, tmp_path):
    del result.notes[0]
    points = ElementTree.parse(result.save(tmp_path / "x.svl")).find("data/dataset")
    assert [point.get("label") for point in points] == [""] * 3


def test_the_curve_breaks_at_the_silence_and_nowhere_else(layers, result):
    layer, model, points = layers["timevalues"]
    assert layer.get("plotStyle") == "6"
    np.testing.assert_allclose(
        column(points, "value"), result.pitch.hz[result.pitch.hz > 0], rtol=1e-6
    )
    frames = column(points, "frame")
    breaks = np.diff(frames) >= 2 * int(model.get("resolution"))  # Sonic Visualiser's rule
    assert (frames[1:][breaks] / RATE).tolist() == [1.8]


def test_the_notes_take_their_scale_from_the_curve(layers):
    (notes, notes_model, _), (pitch, pitch_model, _) = layers["notes"], layers["timevalues"]
    assert notes_model.get("units") == pitch_model.get("units") == "Hz"
    assert (notes.get("verticalScale"), pitch.get("verticalScale")) == ("0", "2")
