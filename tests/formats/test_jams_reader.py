import json
import sys

import numpy as np
import pytest
from formats.examples import TUNING_HZ, jams_text, make_result, observations

import jondo
from jondo._formats.annotation import read_annotation, read_notes, read_pitch
from jondo._formats.pitch_cells import Baseline

pytestmark = pytest.mark.filterwarnings("error::jondo.JondoWarning")

NOTES = [(0.5, 0.5, 57), (1, 0.25, 69)]
IN_HZ = [(0.5, 0.5, 220), (1, 0.25, 440)]


def columns(rows):
    listed = observations(rows)
    return {key: [row[key] for row in listed] for key in listed[0]}


def test_ours_stands_in_for_a_recording_without_the_package(result, tmp_path, monkeypatch):
    path = result.save(tmp_path / "a.jams")
    monkeypatch.setitem(sys.modules, "jams", None)
    loaded = jondo.transcribe(path)
    for name in ("onset", "duration", "midi", "hz", "cents", "confidence"):
        assert loaded.table()[name] == pytest.approx(result.table()[name], abs=1e-6), name
    assert loaded.pitch.hz == pytest.approx(result.pitch.hz, abs=1e-3)
    assert (loaded.tuning_hz, loaded.duration) == (TUNING_HZ, result.duration)


def test_ours_with_no_notes(tmp_path):
    assert not jondo.load(make_result([], 0).save(tmp_path / "a.jams")).notes


@pytest.mark.parametrize("layout", [observations, columns])
def test_other_peoples_notes_and_curves(saved, layout):
    beats = ("beat", "", layout([(0, 0, "one")]))
    for notes in (
        [("note_midi", "", layout(NOTES[::-1]))],
        [("note_hz", "", layout(IN_HZ))],
        [("note_hz", "Ana", layout(IN_HZ)), ("note_midi", "Ana", layout(NOTES))],
    ):
        assert read_notes(saved(jams_text(beats, *notes))) == pytest.approx(np.array(NOTES))
    hz = [220, -220, 0, 230]
    contour = [{"index": 0, "frequency": abs(it), "voiced": it > 0} for it in hz]
    for namespace, values in {"pitch_hz": hz, "pitch_contour": contour}.items():
        data = layout([(i / 100, 0, value) for i, value in enumerate(values)])
        assert read_pitch(saved(jams_text((namespace, "", data))))[1].tolist() == [220, 0, 0, 230]


@pytest.mark.parametrize(
    ("midi", "hz", "expected"),
    [(59, None, 59), (None, 250, 59), (59, 250, 59), (59, 330, "unclear"), (None, None, 58)],
)
def test_an_edit_of_either_annotation_holds_or_is_refused(result, tmp_path, midi, hz, expected):
    path = result.save(tmp_path / "a.jams")
    before = read_annotation(path, "notes")
    baseline = Baseline(before.labels, before.cells, before.tuning_hz)
    stored = json.loads(path.read_text())
    for annotation, value in zip(stored["annotations"], (midi, hz), strict=False):
        annotation["data"][1] |= {"value": value} if value else {}
    path.write_text(json.dumps(stored))
    if expected == "unclear":
        with pytest.raises(jondo.FormatError, match=r"note_midi observation 2: .*unclear"):
            read_annotation(path, "notes", baseline=baseline)
    else:
        assert read_annotation(path, "notes", baseline=baseline).labels[1, 2] == expected
    if hz and not midi:
        with pytest.raises(jondo.FormatError, match=r"note 2: hz is .* from what was sung"):
            jondo.transcribe(result.save(tmp_path / "a.json"), notes=path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ('{\n"annotations": [', "line 2: the JSON is broken"),
        ("[]", "is not JAMS"),
        ("[" * 100_000, "nested too deeply"),
        (jams_text(("beat", "", [])), "holds no notes"),
        (jams_text(("note_hz", "", 3)), "no list of times and values"),
        (jams_text(("note_hz", "", columns(IN_HZ) | {"value": [1]})), "no list of times"),
        (jams_text(("note_hz", "", columns([(0, 1, "A3")]))), "observation 1: the value 'A3'"),
        (jams_text(("note_hz", "", columns([(None, 1, 220)]))), "the onset is missing"),
        (jams_text(("note_midi", "", columns(IN_HZ))), "observation 1: 220 is not a MIDI pitch"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(saved, content, message):
    with pytest.raises(jondo.FormatError, match=message):
        read_notes(saved(content, "a.jams"))
